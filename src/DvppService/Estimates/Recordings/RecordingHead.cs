using DvppService.Tables;

namespace DvppService.Estimates.Recordings;

internal enum CellKind
{
    Missing,
    Text,
    Number,
    Date,
    Clock,
    DateAndClock,
}

/// <summary>What the first rows of a recording show: where its data start, and each column's heading and kind.</summary>
internal sealed class RecordingHead
{
    /// <summary>The later half of these shows the kinds, so a title may take up the first half.</summary>
    private const int RowsLookedAt = 200;

    /// <summary>Wider files are exports of a whole system, from which one column should be cut first.</summary>
    private const int MaxColumns = 1000;

    public RecordingHead(TextFile file, CsvOptions options)
    {
        Delimiter = CsvRows.FindDelimiter(file, options, Score);
        using var reader = new CsvRows(file, Delimiter);
        var rows = First(reader);
        if (rows.Count == 0)
        {
            throw new TableException("The file is empty.");
        }

        var later = rows[(rows.Count / 2)..];
        Kinds = [.. Enumerable.Range(0, rows.Max(row => row.Cells.Length)).Select(column => KindOf(later, column))];
        var telling = Array.FindIndex(Kinds, kind => kind > CellKind.Number) is >= 0 and var stamp
            ? stamp
            : Array.IndexOf(Kinds, CellKind.Number);
        var first = telling < 0 ? -1 : rows.FindIndex(row => row.Cells.Length > 1 && KindOf(At(row.Cells, telling)) is var kind
            && (kind == Kinds[telling] || (kind, Kinds[telling]) is (CellKind.Date, CellKind.DateAndClock)));
        if (first < 0)
        {
            throw new TableException("There are no rows with a time and a frequency.", rows[^1].Line);
        }

        (FirstLine, Rows) = (rows[first].Line, [.. rows.Skip(first).Select(row => row.Cells)]);
        var hasUnits = first >= 2 && rows[first - 1].Cells.All(Heading.IsUnit) && rows[first - 2].Cells.Length > 1;
        var above = first - (hasUnits ? 2 : 1);
        Header = above >= 0 && rows[above].Cells.Length > 1 ? rows[above].Cells : [];
        Headings =
        [
            .. Kinds.Select((_, column) =>
                (Heading: Heading.Parse(At(Header, column)), Unit: hasUnits ? At(rows[first - 1].Cells, column) : ""))
                .Select(cell => cell.Heading.Unit == "" ? cell.Heading with { Unit = cell.Unit } : cell.Heading),
        ];
    }

    public char Delimiter { get; }

    public int FirstLine { get; }

    /// <summary>Empty where the file has none.</summary>
    public string[] Header { get; }

    public Heading[] Headings { get; }

    public CellKind[] Kinds { get; }

    public IReadOnlyList<string[]> Rows { get; }

    public IEnumerable<string> CellsOf(int column) => Rows.Select(row => At(row, column));

    /// <summary>Its heading, or else its number from 1.</summary>
    public string NameOf(int column) => Headings[column].Text is { Length: > 0 } text ? text : $"{column + 1}";

    private static string At(string[] cells, int column) => column < cells.Length ? cells[column] : "";

    private static List<(int Line, string[] Cells)> First(CsvRows reader)
    {
        List<(int Line, string[] Cells)> rows = [];
        while (rows.Count < RowsLookedAt && reader.MoveNext())
        {
            rows.Add(reader.Count <= MaxColumns
                ? (reader.Line, reader.Cells())
                : throw new TableException($"A recording may have at most {MaxColumns} columns.", reader.Line));
        }

        return rows;
    }

    /// <summary>Full marks once most rows hold two values, so that a title's commas cannot tip the choice.</summary>
    private static double Score(CsvRows reader)
    {
        var rows = First(reader);
        var sound = rows.Count(row => row.Cells.Where(cell => KindOf(cell) > CellKind.Text).Skip(1).Any());
        return Math.Min(sound / (rows.Count + 1.0), 0.4);
    }

    private static CellKind KindOf(List<(int Line, string[] Cells)> rows, int column) => rows
        .Select(row => KindOf(At(row.Cells, column))).Where(kind => kind != CellKind.Missing).CountBy(kind => kind)
        .DefaultIfEmpty().MaxBy(kind => (kind.Value, kind.Key)).Key;

    private static CellKind KindOf(string cell)
    {
        if (NumberFormat.IsMissing(cell))
        {
            return CellKind.Missing;
        }

        var isStamp = Stamp.TryRead(cell, out var stamp);
        return isStamp && stamp is { ClockS: not null, DateLength: 0 } ? CellKind.Clock
            : isStamp && stamp.ClockS is not null && CalendarDay.IsDate(cell.AsSpan(0, stamp.DateLength)) ? CellKind.DateAndClock
            : NumberFormat.IsNumber(cell) ? CellKind.Number
            : isStamp && stamp.ClockS is null && CalendarDay.IsDate(cell) ? CellKind.Date
            : CellKind.Text;
    }
}
