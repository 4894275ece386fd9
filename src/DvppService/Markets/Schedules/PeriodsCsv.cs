using DvppService.Requests;
using DvppService.Studies;
using DvppService.Tables;

namespace DvppService.Markets;

/// <summary>Periods from a file, not yet validated. A cell changes one value of the study, and an empty one leaves it.</summary>
/// <param name="Lines">The line of each period.</param>
internal sealed record PeriodsCsv(IReadOnlyList<PeriodContract> Items, IReadOnlyList<int> Lines, IReadOnlyList<Warning> Warnings)
{
    /// <exception cref="TableException">With every cell that could not be read.</exception>
    public static PeriodsCsv Read(ReadOnlyMemory<byte> bytes, ScheduleRequest study, CsvOptions options)
    {
        var columns = new PeriodColumns(bytes, (study.Resources ?? []).Select(resource => resource.Id), options);
        var table = Table.Read(bytes, columns.All, options);
        ScheduleSources.CheckSize(table.Rows.Count, study);
        var periods = table.Select(row => new PeriodContract
        {
            // The table throws for an empty cell, so the stand-ins are never seen.
            Start = row.Instant(PeriodColumns.Start, required: true) ?? default,
            DurationS = row.Number(PeriodColumns.Duration, required: true) ?? double.NaN,
            Grid = Grid(row),
            Forecast = Forecast(row, columns, study.Forecast),
            Resources = [.. columns.Ids.Select(id => Resource(id, field => columns.Number(row, id, field)))],
        });
        return new(periods, [.. table.Rows.Select(row => row.Line)], [.. Notes(table, columns)]);
    }

    private static GridChange Grid(TableRow row) => new()
    {
        NominalFrequencyHz = row.Number("nominalFrequencyHz"),
        Inertia = row.Number("inertia"),
        Damping = row.Number("damping"),
        GovernorGain = row.Number("governorGain"),
        GovernorTimeS = row.Number("governorTimeS"),
        InitialDeviationHz = row.Number("initialDeviationHz"),
        ReheatFraction = row.Number("reheatFraction"),
        RestorationTimeS = row.Number("restorationTimeS"),
    };

    private static ResourceChange Resource(string id, Func<string, double?> cell) => new()
    {
        Id = id,
        InertiaCost = cell("inertiaCost"),
        DampingCost = cell("dampingCost"),
        HeadroomUp = cell("headroomUp"),
        HeadroomDown = cell("headroomDown"),
        MinInertia = cell("minInertia"),
        MaxInertia = cell("maxInertia"),
        MinDamping = cell("minDamping"),
        MaxDamping = cell("maxDamping"),
        ReserveUpCost = cell("reserveUpCost"),
        ReserveDownCost = cell("reserveDownCost"),
        EnergyUp = cell("energyUp"),
        EnergyDown = cell("energyDown"),
        RatedPower = cell("ratedPower"),
    };

    /// <summary>A position past the study's last disturbance adds one. Null where the row changes nothing.</summary>
    private static ForecastContract? Forecast(TableRow row, PeriodColumns columns, ForecastContract? usual)
    {
        var (windowS, blank) = (row.Number("windowS"), new DisturbanceContract());
        var changes = columns.Disturbances
            .Select(position => (Position: position, Change: Disturbance(field =>
                columns.Number(row, PeriodColumns.OfDisturbance(position), field))))
            .Where(one => one.Change != blank)
            .ToList();
        if (changes.Count == 0 && (windowS is null || usual is null))
        {
            return null;
        }

        var steps = (usual?.Disturbances ?? []).ToList();
        foreach (var (position, change) in changes)
        {
            steps.AddRange(Enumerable.Repeat(blank, Math.Max(0, position + 1 - steps.Count)));
            steps[position] = Changed(steps[position], change);
        }

        return new() { WindowS = windowS, Disturbances = steps };
    }

    private static DisturbanceContract Disturbance(Func<string, double?> cell) => new()
    {
        Power = cell("power"),
        MinPower = cell("minPower"),
        MaxPower = cell("maxPower"),
        Probability = cell("probability"),
        EarliestS = cell("earliestS"),
        LatestS = cell("latestS"),
    };

    /// <summary>A power replaces the study's range, and a range its power.</summary>
    private static DisturbanceContract Changed(DisturbanceContract usual, DisturbanceContract change) => new()
    {
        Power = change.Power ?? ((change.MinPower ?? change.MaxPower) is null ? usual.Power : null),
        MinPower = change.MinPower ?? (change.Power is null ? usual.MinPower : null),
        MaxPower = change.MaxPower ?? (change.Power is null ? usual.MaxPower : null),
        Probability = change.Probability ?? usual.Probability,
        EarliestS = change.EarliestS ?? usual.EarliestS,
        LatestS = change.LatestS ?? usual.LatestS,
    };

    private static IEnumerable<Warning> Notes(Table table, PeriodColumns columns)
    {
        if (table.UnknownColumns.Count > 0)
        {
            var names = Wording.List(table.UnknownColumns.Select(name => TableFault.Quote(name)), "and");
            yield return new("unusedColumns", $"The periods file has columns that are not used: {Wording.Excerpt(names, 400)}.");
        }

        var present = columns.All.Select(column => column.Name).Where(table.Has).ToList();
        var empty = table.Rows.SelectMany(row => present.Where(name => row.Text(name) is null).Select(name => (row.Line, name)));
        if (empty.Count() is > 0 and var count)
        {
            var (line, column) = empty.First();
            yield return new(
                "emptyCells",
                $"Empty cells of the periods file take the study's value. It has {Wording.Count(count)}, first on line {line} " +
                $"in {TableFault.Quote(column)}.");
        }
    }
}
