using System.Globalization;
using nietras.SeparatedValues;

namespace DvppService.Tables;

/// <summary>Writes CSV in which no text can become a formula when a spreadsheet opens it.</summary>
internal static class CsvWriter
{
    public const string ContentType = "text/csv; charset=utf-8";

    /// <summary>
    /// Cells are text, numbers, flags, instants or null. Numbers keep every digit, and negative ones stay numbers.
    /// </summary>
    public static string Write(IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\r\n" };
        var options = new SepWriterOptions(new Sep(',')) { WriteHeader = false, DisableColCountCheck = true };
        using (var writer = options.To(text, leaveOpen: true))
        {
            foreach (var cells in rows.Prepend(header))
            {
                using var row = writer.NewRow();
                foreach (var (column, cell) in cells.Index())
                {
                    row[column].Set(Format(cell));
                }
            }
        }

        return text.ToString();
    }

    private static string Format(object? cell) => cell switch
    {
        null => "",
        bool flag => flag ? "true" : "false",
        double number => double.IsFinite(number) ? (number + 0.0).ToString(CultureInfo.InvariantCulture) : "",
        int or long or decimal => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        DateTimeOffset instant => instant.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz", CultureInfo.InvariantCulture),
        _ => Text(Convert.ToString(cell, CultureInfo.InvariantCulture) ?? ""),
    };

    /// <summary>
    /// A spreadsheet set to semicolons or tabs starts a cell at those, quoted or not, so the apostrophe that marks text goes
    /// after
    /// them as well.
    /// </summary>
    private static string Text(string text)
    {
        var safe = new System.Text.StringBuilder();
        var atStart = true;
        foreach (var letter in text)
        {
            if (atStart && letter is '=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠')
            {
                safe.Append('\'');
            }

            safe.Append(char.IsControl(letter) && letter is not ('\n' or '\t') ? ' ' : letter);
            atStart = letter is ';' or '\t' or '\n'
                || (atStart && (letter == '"' || char.IsWhiteSpace(letter) || char.IsControl(letter)));
        }

        return text.AsSpan().ContainsAny(",;\"\t\n") ? $"\"{safe.Replace("\"", "\"\"")}\"" : safe.ToString();
    }
}
