using System.Globalization;
using DvppService.Requests;

namespace DvppService.Markets;

/// <summary>From one local midnight to the next, in UTC: 23, 24 or 25 hours.</summary>
internal sealed record MarketDay(DateTimeOffset Start, DateTimeOffset End)
{
    private const string DateFormat = "yyyy-MM-dd";
    private const string ZoneField = "timeZone", DayField = "day";

    /// <summary>Every zone's midnight falls on a quarter-hour of UTC.</summary>
    private static readonly TimeSpan Quarter = TimeSpan.FromMinutes(15);

    /// <summary>No zone is further ahead of UTC.</summary>
    private static readonly TimeSpan FurthestAhead = TimeSpan.FromHours(14);

    /// <summary>The schedule must have passed its validator.</summary>
    public static MarketDay Of(BidTerms terms, IReadOnlyList<PeriodContract> periods) => Find(terms, periods).Day!;

    /// <summary>The day, or else the field of the terms that would settle it and a message.</summary>
    public static (MarketDay? Day, string Field, string? Message) Find(BidTerms terms, IReadOnlyList<PeriodContract> periods)
    {
        TimeZoneInfo? zone = null;
        if (terms.TimeZone is { } name && !TryFindZone(name, out zone))
        {
            return (null, ZoneField,
                $"'{Wording.Excerpt(name)}' is not in this machine's time-zone database, or it has none. Give a name such as " +
                "Europe/Berlin; or leave it out, and send the whole day with the market's own offsets.");
        }

        var ordered = periods.OrderBy(period => period.Start).ToList();
        var date = DateOf(zone is null ? ordered[0].Start : TimeZoneInfo.ConvertTime(ordered[0].Start, zone));
        if (terms.Day is { } text &&
            !(DateOnly.TryParseExact(text, DateFormat, CultureInfo.InvariantCulture, default, out date) &&
                date.Year >= ordered[0].Start.Year - 1 && date.Year <= ordered[^1].Start.Year + 1))
        {
            return (null, DayField, $"Must be a day of the periods, written like 2030-01-31, not '{Wording.Excerpt(text)}'.");
        }

        var day = zone is null ? ByOffsets(date, ordered) : new(Midnight(date, zone), Midnight(date.AddDays(1), zone));
        var named = date.ToString(DateFormat, CultureInfo.InvariantCulture);
        return day switch
        {
            null => (null, ZoneField,
                $"Is required, such as Europe/Berlin: by their own offsets, " +
                $"the periods do not run from midnight to midnight on {named}."),
            _ when (day.End - day.Start).TotalHours is not (23 or 24 or 25) and var hours =>
                (null, ZoneField, $"A market day has 23, 24 or 25 hours, but {named} comes to {Wording.Number(hours)}."),
            _ when !ordered.Exists(period => period.Start < day.End && period.End() > day.Start) =>
                (null, DayField, $"No period lies in {named}."),
            _ when terms.Day is null && ordered.Exists(period => period.End() > day.End) =>
                (null, DayField,
                    $"Is required: a document covers one market day, and the periods reach past the end of {named}."),
            _ => (day, "", null),
        };
    }

    /// <summary>The name becomes a path in the database, so nothing but a zone's letters gets that far.</summary>
    private static bool TryFindZone(string name, out TimeZoneInfo? zone)
    {
        const int Longest = 64;
        zone = null;
        return name.Length is > 0 and <= Longest && char.IsAsciiLetter(name[0]) &&
            name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '/' or '_' or '-' or '+') &&
            TimeZoneInfo.TryFindSystemTimeZoneById(name, out zone);
    }

    private static DateOnly DateOf(DateTimeOffset instant) => DateOnly.FromDateTime(instant.DateTime);

    /// <summary>
    /// The day's first instant. Where the clocks change at midnight, that may be 01:00, or the first of two midnights.
    /// </summary>
    private static DateTimeOffset Midnight(DateOnly date, TimeZoneInfo zone)
    {
        var instant = new DateTimeOffset(date, TimeOnly.MinValue, TimeSpan.Zero) - FurthestAhead;
        while (DateOf(TimeZoneInfo.ConvertTime(instant, zone)) < date)
        {
            instant += Quarter;
        }

        return instant;
    }

    /// <summary>
    /// Offsets say nothing of a clock change outside the periods, so they serve only where both midnights are there.
    /// </summary>
    private static MarketDay? ByOffsets(DateOnly date, List<PeriodContract> ordered)
    {
        var midnight = date.ToDateTime(TimeOnly.MinValue);
        var first = ordered.Find(period => period.Start.DateTime == midnight);
        var last = ordered.FindLast(period => period.End().DateTime == midnight.AddDays(1));
        return first is null || last is null ? null : new(first.Start.ToUniversalTime(), last.End().ToUniversalTime());
    }
}
