using System.Text.RegularExpressions;

namespace DvppService.Tables;

/// <summary>A cell of a header, taken apart: "Headroom up (MW)" has the key <c>headroomup</c> and the unit <c>MW</c>.</summary>
internal sealed partial record Heading(string Text, string Key, string Unit)
{
    /// <summary>Longer text is a title or a note, and no slip of the hand.</summary>
    private const int MaxNameLength = 200;

    public static Heading Parse(string text)
    {
        var match = text.Length <= MaxNameLength ? WithUnit().Match(text) : Match.Empty;
        return match.Success
            ? new(text, KeyOf(match.Groups["name"].Value), match.Groups["unit"].Value.Trim())
            : new(text, KeyOf(text), "");
    }

    public static string KeyOf(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Whether a cell could stand in a row of units under the header.</summary>
    public static bool IsUnit(string cell) => cell.Length <= MaxNameLength && UnitOnly().IsMatch(cell);

    public static bool IsTotal(string cell) => KeyOf(cell) is "total" or "totals" or "grandtotal" or "sum" or "summe" or "gesamt";

    /// <summary>Why values in a stated unit cannot be taken as they stand, or null where they can.</summary>
    public static string? UnitFault(string unit, bool? perUnit)
    {
        var parts = unit.Trim('(', ')', '[', ']').Replace(".", "", StringComparison.Ordinal).Split('/', ' ', '·', '*');
        var needed =
            parts.Any(OtherScale().IsMatch) ? "Values are not converted: give MW, MW·s, MW/Hz, MWh or per unit, seconds, and "
                + "probabilities from 0 to 1."
            : perUnit == true && parts.Any(part => part.StartsWith("MW", StringComparison.OrdinalIgnoreCase))
                ? "The study's units are perUnit."
            : perUnit == false && parts.Contains("pu", StringComparer.OrdinalIgnoreCase) ? "The study's units are physical."
            : null;
        return needed is null ? null : $"The unit is given as {TableFault.Quote(unit)}. {needed}";
    }

    /// <summary>Whether this may be a known name misspelt, cut short, padded or with its words in another order.</summary>
    public bool Resembles(string key)
    {
        if (Key.Length is < 3 or > MaxNameLength || key.Length < 4)
        {
            return false;
        }

        var slips = key.Length <= 6 ? 1 : key.Length <= 10 ? 2 : 3;
        return (Key.Length >= 4 && key.StartsWith(Key, StringComparison.Ordinal))
            || (key.Length >= 5 && Key.Contains(key, StringComparison.Ordinal))
            || (Math.Abs(Key.Length - key.Length) <= slips
            && (EditDistance(Key, key) <= slips || Key.Order().SequenceEqual(key.Order())))
            || (key.Length >= 8 && Key.Length - key.Length is > 0 and <= 5 && EditDistance(Key, key) == Key.Length - key.Length);
    }

    private static int EditDistance(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= to.Length; j++)
            {
                (diagonal, row[j]) =
                    (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == to[j - 1] ? 0 : 1)));
            }
        }

        return row[^1];
    }

    [GeneratedRegex(
        @"^(?<name>.+?)(?:\s*[(\[](?<unit>[^()\[\]]*)[)\]]|(?:\s+in\s+|[\s_/]+)(?<unit>[kmg]w[sh]?|m?hz|p\.?u\.?|%))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WithUnit();

    [GeneratedRegex(
        "^(?:[kg]?w[sh]?|[kg]vas?|[kg]j|mhz|%|percent|pct|ms|mins?|minutes?|hours?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OtherScale();

    [GeneratedRegex(
        @"^(?:[(\[][^()\[\]]*[)\]]|(?:(?>[kmg]?(?:w|va)[sh]?|m?hz|p\.?u\.?|sec|min|m?s|h|utc|eur|usd|gbp|units?)|[-/·*%$€£ ])*)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex UnitOnly();
}
