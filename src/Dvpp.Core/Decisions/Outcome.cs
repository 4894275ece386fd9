using System.Diagnostics.CodeAnalysis;

namespace Dvpp.Core.Decisions;

/// <summary>An answer, or the reason why a well-formed study has none.</summary>
public sealed record Outcome<T>
    where T : class
{
    internal Outcome(T answer) => Answer = answer;

    internal Outcome(Refusal refusal) => Refusal = refusal;

    public T? Answer { get; }

    public Refusal? Refusal { get; }

    [MemberNotNullWhen(true, nameof(Answer))]
    [MemberNotNullWhen(false, nameof(Refusal))]
    public bool IsAnswered => Answer is not null;
}
