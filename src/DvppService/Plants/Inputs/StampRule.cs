namespace DvppService.Plants;

/// <summary>Which times a sender may put on an input.</summary>
internal static class StampRule
{
    /// <summary>An earlier time is the 1970 or year 1 of a clock that was never set.</summary>
    private const int FirstYear = 2000;

    /// <summary>Says what is wrong with a stamp, or null where nothing is.</summary>
    public static string? Check(DateTimeOffset stamp, DateTime now, TimeSpan furthestAhead, string furthestInWords) =>
        stamp.UtcDateTime.Year < FirstYear ? $"Is before the year {FirstYear}. Check the sender's clock."
        : stamp.UtcDateTime - now > furthestAhead
            ? $"Is in the future, by more than {furthestInWords}: the service's time is {now.InWords()}. " +
              "Check the sender's clock and its offset."
        : null;
}
