namespace DvppService.Tables;

/// <summary>What settles a file that can be read in two ways. Whatever is null is found from the file itself.</summary>
internal sealed record CsvOptions
{
    /// <summary>The name of a code page, such as <c>windows-1251</c>. A byte-order mark overrules it.</summary>
    public string? Encoding { get; init; }

    /// <summary><c>comma</c>, <c>semicolon</c>, <c>tab</c>, <c>pipe</c> or <c>space</c>.</summary>
    public string? Delimiter { get; init; }

    /// <summary><c>point</c> or <c>comma</c>.</summary>
    public string? DecimalMark { get; init; }

    /// <summary>Names, separated by commas, of columns to pass over although they resemble a known one.</summary>
    public string? IgnoreColumns { get; init; }

    /// <summary>Whether the study is in per unit, where that is known. A header that names the other system is a fault.</summary>
    public bool? PerUnit { get; init; }

    /// <summary>The names of the parameters, each with its help, for a query string, a form or a command line.</summary>
    public static IReadOnlyList<(string Name, string Help)> Parameters { get; } =
    [
        ("encoding", "The file's code page, such as windows-1251. Needed only where it is neither Unicode nor Windows-1252."),
        ("delimiter", "comma, semicolon, tab, pipe or space. Found from the file by default."),
        ("decimalMark", "point or comma. Needed only where a number such as 1.234 can be read in two ways."),
        ("ignoreColumns", "Columns to pass over although they look like a misspelt known one, separated by commas."),
    ];

    /// <summary>Reads the <see cref="Parameters"/> by name. Their values are checked when a file is read.</summary>
    public static CsvOptions From(Func<string, string?> parameter)
    {
        string? Given(string name) => parameter(name) is { Length: > 0 } value ? value : null;
        return new()
        {
            Encoding = Given("encoding"),
            Delimiter = Given("delimiter"),
            DecimalMark = Given("decimalMark"),
            IgnoreColumns = Given("ignoreColumns"),
        };
    }

    public char? DelimiterCharacter() => Delimiter?.ToLowerInvariant() switch
    {
        null => null,
        "comma" or "," => ',',
        "semicolon" or ";" => ';',
        "tab" or "\t" => '\t',
        "pipe" or "|" => '|',
        "space" or " " => ' ',
        _ => throw new TableException(
            $"delimiter must be comma, semicolon, tab, pipe or space, not {TableFault.Quote(Delimiter)}."),
    };

    public char? DecimalCharacter() => DecimalMark?.ToLowerInvariant() switch
    {
        null => null,
        "point" or "." => '.',
        "comma" or "," => ',',
        _ => throw new TableException($"decimalMark must be point or comma, not {TableFault.Quote(DecimalMark)}."),
    };
}
