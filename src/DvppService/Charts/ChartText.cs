using System.Globalization;
using System.Text;

namespace DvppService.Charts;

/// <summary>Makes numbers and users' words fit to stand in a picture.</summary>
internal static class ChartText
{
    /// <summary>Not a character, so <see cref="Clean"/> leaves none in a text. The canvas drops it.</summary>
    internal const string Guard = "\uFFFF";

    private const int LongestWord = 60;

    /// <summary>A number to a few significant digits, with an exponent only when it is very large or small.</summary>
    public static string Number(double value, int digits = 4)
    {
        if (!double.IsFinite(value))
        {
            return "unbounded";
        }

        var rounded = double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        var format = Math.Abs(rounded) switch
        {
            >= 1e7 or (> 0 and < 1e-4) => "0.########e0",
            >= 1e4 => "#,0.########",
            _ => "0.############",
        };
        return (rounded + 0.0).ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>Replaces what XML cannot hold, and what would break or reorder a line, with the replacement character.</summary>
    public static string Clean(string text)
    {
        var clean = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            var unfit = Rune.IsControl(rune)
                || rune.Value is 0xFFFE or 0xFFFF or (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069);
            clean.Append((unfit ? Rune.ReplacementChar : rune).ToString());
        }

        return clean.ToString();
    }

    /// <summary>A clean name, shortened in the middle, since long names often differ only at the end.</summary>
    public static string Name(string text, int longest = 26)
    {
        var letters = new StringInfo(Clean(text));
        var (count, half) = (letters.LengthInTextElements, (longest - 1) / 2);
        return count <= longest
            ? letters.String
            : $"{letters.SubstringByTextElements(0, half)}…{letters.SubstringByTextElements(count - half)}";
    }

    /// <summary>Keeps OxyPlot from reading <c>^{</c> and <c>_{</c> as superscript and subscript.</summary>
    internal static string Literal(string text) => text.Replace("{", Guard + "{", StringComparison.Ordinal);

    internal static IEnumerable<string> Wrap(string text, Func<string, bool> fits)
    {
        var line = "";
        foreach (var word in Clean(text).Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(
            word => Name(word, LongestWord)))
        {
            if (line.Length > 0 && !fits($"{line} {word}"))
            {
                yield return line;
                line = "";
            }

            line = line.Length == 0 ? word : $"{line} {word}";
        }

        yield return line;
    }
}
