namespace Dvpp.Core.Tests.Reference;

internal static class Near
{
    /// <summary>Asserts agreement to a share of the expected value, or of a scale where that is larger.</summary>
    public static void Equal(double expected, double actual, double share, double scale = 0) =>
        Assert.Equal(expected, actual, share * Math.Max(Math.Abs(expected), scale));

    public static void AtMost(double bound, double actual, double share = 0, double scale = 0) =>
        Assert.True(actual <= bound + (share * Math.Max(Math.Abs(bound), scale)), $"{actual:R} is above {bound:R}.");
}
