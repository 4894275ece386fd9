using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using DvppService.Tables;

namespace DvppService.Estimates.Recordings;

/// <summary>A row of a recording.</summary>
/// <param name="Value">NaN where it is missing.</param>
/// <param name="ShiftS">What the wall clock shows more than <paramref name="TimeS"/>.</param>
internal record struct Reading(double TimeS, double Value, int Line, int ShiftS = 0);

/// <summary>What kind of time a recording has.</summary>
/// <param name="FirstDays">The day from whose midnight the times count, under each reading of the dates that fits.</param>
/// <param name="HasClock">The times are times of day, and not seconds of a simulation.</param>
/// <param name="IsLocal">They have no offset, so a clock change shows as a jump.</param>
/// <param name="PeriodS">After which they start again, where they have no date.</param>
internal sealed record TimeKind(IReadOnlyList<int> FirstDays, bool HasClock, bool IsLocal = false, int? PeriodS = null);

/// <summary>
/// Reads the time of each row, and settles at the end what only the whole column shows: its unit, or its dates' order.
/// </summary>
internal sealed partial class TimeReader(RecordingHead head, RecordingColumns columns, NumberFormat numbers, TimeUnit? unit)
{
    /// <summary>Seconds from 1973 on are taken for Unix time; no recording is three years long.</summary>
    public const double EarliestUnixS = 1e8;

    /// <summary>
    /// A spreadsheet's day numbers from 1982 to 2091. Their steps are under a minute, while seconds never step so finely.
    /// </summary>
    private const double FirstSerial = 30_000, LastSerial = 70_000, LargestSerialStep = 0.0007;

    private static readonly int UnixDay = new DateOnly(1970, 1, 1).DayNumber, SerialDay = new DateOnly(1899, 12, 30).DayNumber;

    private readonly bool _isNumber = head.Kinds[columns.Time] == CellKind.Number;
    private readonly List<(int Index, int Line, int?[] Days)> _dates = [];
    private string _date = "";
    private Stamp _last;

    /// <param name="index">The place that the row will have among the readings.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(CsvRows row, int index, out Reading reading)
    {
        var cell = row[columns.Time];
        reading = new(0, double.NaN, row.Line);
        if (_isNumber)
        {
            var isNumber = numbers.TryRead(cell, out var number);
            reading.TimeS = number;
            return isNumber;
        }

        if (!Stamp.TryRead(cell, out var stamp) || (stamp.ClockS is null && columns.Date is not null))
        {
            return false;
        }

        var date = cell[..stamp.DateLength];
        if (columns.Date is { } apart)
        {
            date = row[apart];
            date = Stamp.TryRead(date, out var dated) ? date[..dated.DateLength] : date;
        }

        // A date that is written only where it changes stands for the rows below it.
        if (!date.IsEmpty && !date.SequenceEqual(_date))
        {
            var days = CalendarDay.Read(date);
            if (days.All(day => day is null))
            {
                return false;
            }

            _date = date.ToString();
            _dates.Add((_dates.Count == 0 ? 0 : index, row.Line, days));
        }

        (_last, reading.ShiftS) = (stamp, stamp.OffsetS ?? 0);
        reading.TimeS = (stamp.ClockS ?? 0) - reading.ShiftS;
        return true;
    }

    /// <summary>Turns the times into seconds.</summary>
    public TimeKind Finish(Span<Reading> readings)
    {
        if (_isNumber)
        {
            return Scale(readings, unit ?? UnitOf(head.Headings[columns.Time]));
        }

        if (_dates.Count == 0)
        {
            return _last.LacksHour ? new([], false, PeriodS: Stamp.HourS) : new([], true, _last.OffsetS is null, Stamp.DayS);
        }

        // Of 01/02 and 02/02, the reading in which one day follows the other is meant.
        var orders = Enumerable.Range(0, CalendarDay.Orders).ToList();
        foreach (var (_, line, days) in _dates)
        {
            if (orders.RemoveAll(order => days[order] is null) > 0 && orders.Count == 0)
            {
                throw new TableException("This date puts day, month and year in another order than those above it.", line);
            }
        }

        int Span(int order) => _dates.Max(date => date.Days[order]!.Value) - _dates.Min(date => date.Days[order]!.Value);
        var best = orders.GroupBy(Span).MinBy(group => group.Key)!.ToList();
        for (var run = 0; run < _dates.Count; run++)
        {
            var elapsedS = (double)(_dates[run].Days[best[0]] - _dates[0].Days[best[0]])!.Value * Stamp.DayS;
            var end = run + 1 < _dates.Count ? _dates[run + 1].Index : readings.Length;
            foreach (ref var reading in readings[_dates[run].Index..end])
            {
                reading.TimeS += elapsedS;
            }
        }

        return new([.. best.Select(order => _dates[0].Days[order]!.Value)], true, _last.OffsetS is null);
    }

    /// <summary>For times that are plain numbers: seconds, Unix time at any scale, or a spreadsheet's days.</summary>
    public static TimeKind Scale(Span<Reading> readings, TimeUnit? unit)
    {
        var middle = readings.IsEmpty ? 0 : readings[readings.Length / 2].TimeS;
        var step = readings.Length < 2 ? 1 : Math.Abs(readings[^1].TimeS - readings[0].TimeS) / (readings.Length - 1);
        unit ??= middle switch
        {
            >= EarliestUnixS * 1e9 => TimeUnit.Ns,
            >= EarliestUnixS * 1e6 => TimeUnit.Us,
            >= EarliestUnixS * 1e3 => TimeUnit.Ms,
            > FirstSerial and < LastSerial when step < LargestSerialStep => TimeUnit.Days,
            _ => TimeUnit.S,
        };
        var perSecond = unit switch
        {
            TimeUnit.Ns => 1e9,
            TimeUnit.Us => 1e6,
            TimeUnit.Ms => 1e3,
            TimeUnit.Min => 1.0 / 60,
            TimeUnit.H => 1.0 / Stamp.HourS,
            TimeUnit.Days => 1.0 / Stamp.DayS,
            _ => 1,
        };
        var isSerial = unit == TimeUnit.Days && middle is > FirstSerial and < LastSerial;
        var isDated = isSerial || middle / perSecond is >= EarliestUnixS and < EarliestUnixS * 1e3;
        var day = isDated ? Math.Floor(middle / perSecond / Stamp.DayS) : 0;
        foreach (ref var reading in readings)
        {
            // A spreadsheet keeps milliseconds, and the further digits of its days are rounding.
            reading.TimeS = (reading.TimeS / perSecond) - (day * Stamp.DayS);
            reading.TimeS = isSerial ? Math.Round(reading.TimeS, 3) : reading.TimeS;
        }

        return isDated ? new([(isSerial ? SerialDay : UnixDay) + (int)day], true, isSerial) : new([], false, PeriodS: Stamp.DayS);
    }

    private static TimeUnit? UnitOf(Heading heading) =>
        UnitWord().Match($"{heading.Text} {heading.Unit}").Value.ToLowerInvariant() switch
        {
            "ns" or "nano" => TimeUnit.Ns,
            "us" or "µs" or "μs" or "micro" => TimeUnit.Us,
            "ms" or "msec" or "milli" => TimeUnit.Ms,
            "min" or "minutes" => TimeUnit.Min,
            "h" or "hours" => TimeUnit.H,
            _ => null,
        };

    [GeneratedRegex(@"(?i:(?<!\p{L})(ns|[uµμ]s|ms|msec|min|minutes|h|hours)(?![\p{L}:])|nano|micro|milli)|(?<=\p{Ll})Ms(?= )")]
    private static partial Regex UnitWord();
}
