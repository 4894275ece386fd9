namespace DvppService.Requests;

/// <summary>Finds the name that a misspelt one was meant to be.</summary>
internal static class Spelling
{
    /// <summary>Longer than any name of ours by more than a slip, so not worth comparing.</summary>
    private const int Longest = 64;

    /// <summary>A shorter beginning is shared by too many names to point at one.</summary>
    private const int ShortestStem = 4;

    public static string? Nearest(string given, IEnumerable<string> known)
    {
        if (given.Length > Longest)
        {
            return null;
        }

        var typed = Fold(given);
        return known
            .Select(name => (Name: name, Folded: Fold(name)))
            .Select(name => (name.Name, name.Folded, Distance: Distance(typed, name.Folded)))
            .Where(name =>
                name.Distance <= (name.Folded.Length + 2) / 4 || Begins(name.Folded, typed) || Begins(typed, name.Folded))
            .OrderBy(name => name.Distance)
            .Select(name => name.Name)
            .FirstOrDefault();
    }

    private static bool Begins(string whole, string stem) =>
        stem.Length >= ShortestStem && whole.StartsWith(stem, StringComparison.Ordinal);

    private static string Fold(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    /// <summary>The least number of letters inserted, dropped, changed or swapped with a neighbour.</summary>
    private static int Distance(string from, string to)
    {
        var edits = new int[from.Length + 1, to.Length + 1];
        for (var i = 0; i <= from.Length; i++)
        {
            for (var j = 0; j <= to.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(
                        Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[from.Length, to.Length];
    }
}
