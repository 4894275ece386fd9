namespace DvppService.Tables;

/// <summary>Where the known columns stand in a file, and what is wrong with its header.</summary>
internal sealed class TableHeader
{
    private readonly Dictionary<string, int?> _places;

    public TableHeader(int line, string[] cells, IReadOnlyList<Column> columns, CsvOptions options)
    {
        Line = line;
        Headings = [.. cells.Select(Heading.Parse)];
        _places = columns.ToDictionary(column => column.Name, _ => (int?)null);
        var ignored = (options.IgnoreColumns ?? "").Split(',').Select(Heading.KeyOf).ToHashSet();
        var free = Enumerable.Range(0, cells.Length).Where(i => cells[i] != "" && !ignored.Contains(Heading.KeyOf(cells[i])))
            .ToHashSet();

        // The exact name goes first, since two names may differ in punctuation alone.
        var byText = free.ToLookup(i => cells[i]);
        var byKey = free.SelectMany(i => new[] { Headings[i].Key, Heading.KeyOf(cells[i]) }.Distinct().Select(key => (key, i)))
            .ToLookup(pair => pair.key, pair => pair.i);
        Place(columns, free, column => byText[column.Name]);
        Place(columns, free, column => byKey[Heading.KeyOf(column.Name)]);
        var twice = columns.Where(column => byKey[Heading.KeyOf(column.Name)].Any(free.Contains)).ToList();
        Faults.AddRange(twice.Select(column => new TableFault(line, column.Name, "The header has this column twice.")));
        Place(columns, free, column => column.Aliases.SelectMany(alias => byKey[Heading.KeyOf(alias)]));

        var absent = columns.Where(column => _places[column.Name] is null).Select(c => (Column: c, Key: Heading.KeyOf(c.Name)))
            .ToList();
        foreach (var heading in free.Order().Select(i => Headings[i]).TakeWhile(_ => Faults.Count < Table.MaxFaults))
        {
            if (absent.Find(known => heading.Resembles(known.Key)).Column is { } meant)
            {
                Faults.Add(new(line, heading.Text, $"This is no known column, but looks like {TableFault.Quote(meant.Name)}. "
                    + "Rename it, or list it in ignoreColumns."));
            }
        }

        Faults.AddRange(absent.Where(known => known.Column.Required)
            .Select(known => new TableFault(line, null, $"The header has no column {TableFault.Quote(known.Column.Name)}.")));
        UnknownPlaces = [.. free.Order()];
        CheckUnits(line, i => Headings[i].Unit, options);
    }

    public int Line { get; }

    public IReadOnlyList<Heading> Headings { get; }

    public IReadOnlyList<int> UnknownPlaces { get; }

    public IReadOnlyList<string> Unknown => [.. UnknownPlaces.Select(place => Headings[place].Text)];

    public List<TableFault> Faults { get; } = [];

    public IEnumerable<int> KnownPlaces => _places.Values.OfType<int>();

    /// <summary>Null where the file lacks the column. A name that the reader did not declare is a fault of the program.</summary>
    public int? PlaceOf(string column) => _places[column];

    public void CheckUnits(int line, Func<int, string> unitAt, CsvOptions options) => Faults.AddRange(
        from place in KnownPlaces
        let cause = Heading.UnitFault(unitAt(place), options.PerUnit)
        where cause is not null
        select new TableFault(line, Headings[place].Text, cause));

    private void Place(IReadOnlyList<Column> columns, HashSet<int> free, Func<Column, IEnumerable<int>> candidates)
    {
        foreach (var column in columns.Where(column => _places[column.Name] is null))
        {
            _places[column.Name] = candidates(column).Cast<int?>().FirstOrDefault(place => free.Remove(place!.Value));
        }
    }
}
