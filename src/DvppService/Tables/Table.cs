namespace DvppService.Tables;

/// <summary>A CSV file with named columns, read as people save it. Faults in cells are gathered, and thrown together.</summary>
internal sealed class Table
{
    /// <summary>More rows than any fleet, forecast or schedule that the engine takes.</summary>
    public const int MaxRows = 200_000;

    /// <summary>A fault in every row is as well shown by the first few.</summary>
    public const int MaxFaults = 20;

    /// <summary>How far down a header may stand.</summary>
    private const int MaxTitleRows = 100;

    /// <summary>A spreadsheet shows its totals rounded.</summary>
    private const double TotalTolerance = 1e-3;

    private readonly List<TableFault> _faults = [];

    private Table(TableHeader header, List<(int Line, string[] Cells)> rows, char delimiter, CsvOptions options)
    {
        Header = header;
        var places = header.KnownPlaces.ToList();
        var known = rows.SelectMany(row => places.Select(place => row.Cells.ElementAtOrDefault(place) ?? ""));
        Numbers = NumberFormat.Of(known, delimiter, options);
        if (rows.Count > 1 && IsTotal(rows))
        {
            rows.RemoveAt(rows.Count - 1);
        }

        Rows = [.. rows.Select(row => new TableRow(this, row.Line, row.Cells))];
        UnknownFigures =
        [
            .. header.UnknownPlaces.Where(place => rows.Exists(row => NumberFormat.IsNumber(row.Cells.ElementAtOrDefault(place))))
                .Select(place => header.Headings[place].Text),
        ];
    }

    /// <summary>At least one.</summary>
    public IReadOnlyList<TableRow> Rows { get; }

    /// <summary>The headings that were passed over.</summary>
    public IReadOnlyList<string> UnknownColumns => Header.Unknown;

    /// <summary>Those of them that hold a number. Unlike a column of remarks, they may have been meant as input.</summary>
    public IReadOnlyList<string> UnknownFigures { get; }

    internal TableHeader Header { get; }

    internal NumberFormat Numbers { get; }

    /// <exception cref="TableException">The file, its header or the shape of a row is faulty.</exception>
    public static Table Read(ReadOnlyMemory<byte> bytes, IReadOnlyList<Column> columns, CsvOptions? options = null)
    {
        options ??= new();
        var file = new TextFile(bytes, options.Encoding);
        var keys = columns.SelectMany(column => column.Aliases.Append(column.Name)).Select(Heading.KeyOf).ToHashSet();
        var delimiter = CsvRows.FindDelimiter(file, options, rows => FindHeader(rows, keys).Known);
        using var search = new CsvRows(file, delimiter);
        var (line, cells, known) = FindHeader(search, keys);
        if (line == 0)
        {
            throw new TableException("The file is empty.");
        }

        var header = new TableHeader(line, cells, columns, options);
        if (known == 0 && header.Faults.Count == 0)
        {
            header.Faults.Add(new(line, null, $"No header names a known column, such as {TableFault.Quote(columns[0].Name)}."));
        }

        using var body = new CsvRows(file, delimiter);
        var rows = ReadBody(body, header, delimiter, options);
        Throw(header.Faults);
        return rows.Count > 0
            ? new Table(header, rows, delimiter, options)
            : throw new TableException("There are no rows under the header.", line);
    }

    public bool Has(string column) => Header.PlaceOf(column) is not null;

    /// <summary>Makes a value of each row.</summary>
    /// <exception cref="TableException">With the faults that reading the cells met.</exception>
    public List<T> Select<T>(Func<TableRow, T> read)
    {
        var values = Rows.Select(read).ToList();
        ThrowIfFaulty();
        return values;
    }

    public void ThrowIfFaulty() => Throw(_faults);

    internal void Add(TableFault fault) => _faults.Add(fault);

    private static void Throw(List<TableFault> faults)
    {
        if (faults.Count > 0)
        {
            throw new TableException(faults.Count <= MaxFaults
                ? faults
                : [.. faults.Take(MaxFaults), new TableFault(null, null, "Further faults are not shown.")]);
        }
    }

    /// <summary>The row that names the most known columns; the first such row, and line 0 in an empty file.</summary>
    private static (int Line, string[] Cells, int Known) FindHeader(CsvRows rows, HashSet<string> keys)
    {
        (int Line, string[] Cells, int Known) best = (0, [], 0);
        for (var seen = 0; seen < MaxTitleRows && best.Known < keys.Count && rows.MoveNext(); seen++)
        {
            var cells = rows.Cells();
            var known = cells.Count(cell => keys.Contains(Heading.KeyOf(cell)) || keys.Contains(Heading.Parse(cell).Key));
            if (best.Line == 0 || known > best.Known)
            {
                best = (rows.Line, cells, known);
            }
            else if (best.Known > 1 && cells.Any(cell => NumberFormat.IsNumber(cell)))
            {
                break;
            }
        }

        return best;
    }

    private static List<(int Line, string[] Cells)> ReadBody(CsvRows rows, TableHeader header, char delimiter, CsvOptions options)
    {
        List<(int Line, string[] Cells)> body = [];
        while (rows.MoveNext() && header.Faults.Count <= MaxFaults)
        {
            if (rows.Line <= header.Line)
            {
                continue;
            }

            var cells = rows.Cells();
            if (body.Count == 0 && IsUnits(cells))
            {
                header.CheckUnits(rows.Line, place => cells.ElementAtOrDefault(place) ?? "", options);
            }
            else if (cells.Length > header.Headings.Count && header.KnownPlaces.Any())
            {
                var hint = delimiter == ',' ? " A decimal comma, or a comma in a text, needs quotes around its cell." : "";
                header.Faults.Add(
                    new(rows.Line, null, $"The row has {cells.Length} cells and the header {header.Headings.Count}.{hint}"));
            }
            else if (body.Count == MaxRows)
            {
                throw new TableException($"A table may have at most {MaxRows} rows.", rows.Line);
            }
            else
            {
                body.Add((rows.Line, cells));
            }
        }

        return body;
    }

    /// <summary>Only signs that are units and nothing else count, lest a first row of faulty values vanish.</summary>
    private static bool IsUnits(string[] cells) => cells.All(Heading.IsUnit);

    /// <summary>The last row calls itself a total, and is one. A resource may well be named Total.</summary>
    private bool IsTotal(List<(int Line, string[] Cells)> rows)
    {
        var last = rows[^1].Cells;
        double ValueAt(string[] cells, int place) => Numbers.TryRead(cells.ElementAtOrDefault(place), out var value) ? value : 0;
        bool Sums(int place) => Math.Abs(rows.SkipLast(1).Sum(row => ValueAt(row.Cells, place)) - ValueAt(last, place))
            <= TotalTolerance * Math.Abs(ValueAt(last, place));
        var figures = Header.KnownPlaces.Where(place => ValueAt(last, place) != 0).ToList();
        return last.Any(Heading.IsTotal) && (figures.Count == 0 || (rows.Count > 2 && 2 * figures.Count(Sums) > figures.Count));
    }
}
