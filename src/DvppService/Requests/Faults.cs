using System.Globalization;
using System.Text.Json;
using FluentValidation.Results;

namespace DvppService.Requests;

/// <summary>
/// What is wrong with a request, by JSON path, such as <c>resources[2].maxInertia</c>. The whole body is <c>$</c>.
/// </summary>
internal sealed class Faults
{
    public const string Root = "$";

    /// <summary>One mistake repeated over a large fleet must not make the answer larger than the request.</summary>
    public const int MostListed = 100;

    private readonly List<(string Path, string Message)> listed = [];
    private readonly List<(string List, Func<int, string> PlaceOf)> sources = [];

    public int Count => listed.Count;

    /// <summary>There were more faults than are listed.</summary>
    public bool IsTruncated { get; private set; }

    public void Add(string path, string message)
    {
        if (listed.Count < MostListed)
        {
            listed.Add((path.Length == 0 ? Root : path, message));
        }
        else
        {
            IsTruncated = true;
        }
    }

    /// <summary>Adds a validator's findings, but none about a value that could not be read in the first place.</summary>
    public void Add(ValidationResult result, string prefix = "")
    {
        var unread = listed.ConvertAll(fault => fault.Path);
        foreach (var failure in result.Errors.TakeWhile(_ => !IsTruncated))
        {
            var path = Join(
                prefix, string.Join('.', failure.PropertyName.Split('.').Select(JsonNamingPolicy.CamelCase.ConvertName)));
            if (!unread.Exists(parent => IsWithin(path, parent)))
            {
                Add(path, Place(path) + failure.ErrorMessage);
            }
        }
    }

    /// <summary>Forgets that a value is missing, once it has come from elsewhere.</summary>
    public void ForgetMissing(string path) =>
        listed.RemoveAll(fault =>
            fault.Message.StartsWith(ContractReader.Missing, StringComparison.Ordinal) && IsWithin(fault.Path, path));

    /// <summary>
    /// Says that a list came from a file, so that a validator's finding about an entry also names its place there.
    /// </summary>
    public void Locate(string list, Func<int, string> placeOf) => sources.Add((list, placeOf));

    public IReadOnlyDictionary<string, string[]> ByPath() =>
        listed.GroupBy(fault => fault.Path, fault => fault.Message).ToDictionary(
            group => group.Key, group => group.Distinct().ToArray());

    public void ThrowIfAny()
    {
        if (Count > 0)
        {
            throw new RequestException(Problem.Invalid(this));
        }
    }

    private string Place(string path)
    {
        var (list, placeOf) = sources.Find(source => path.StartsWith($"{source.List}[", StringComparison.Ordinal));
        return list is null
            ? ""
            : $"{placeOf(int.Parse(path[(list.Length + 1)..].Split(']')[0], CultureInfo.InvariantCulture))}: ";
    }

    public static string Join(string parent, string child) =>
        parent.Length == 0 || child.Length == 0 || child[0] == '[' ? parent + child : $"{parent}.{child}";

    private static bool IsWithin(string path, string parent) =>
        parent == Root || path == parent ||
        (path.StartsWith(parent, StringComparison.Ordinal) && path[parent.Length] is '.' or '[');
}
