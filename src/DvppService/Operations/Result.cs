using System.Diagnostics.CodeAnalysis;
using DvppService.Requests;

namespace DvppService.Operations;

/// <summary>An answer in the request's units, or the problem that stands in its place. Either converts to it.</summary>
internal sealed class Result<T>
    where T : class
{
    private Result(T? answer, Problem? problem) => (Answer, Problem) = (answer, problem);

    public T? Answer { get; }

    public Problem? Problem { get; }

    [MemberNotNullWhen(true, nameof(Answer))]
    [MemberNotNullWhen(false, nameof(Problem))]
    public bool IsAnswered => Answer is not null;

    public static implicit operator Result<T>(T answer) => new(answer, null);

    public static implicit operator Result<T>(Problem problem) => new(null, problem);
}
