namespace DvppService.Tests.Hosting;

internal static class Patience
{
    /// <summary>Ends a test that would hang. It is no measure of speed, so a loaded machine does not reach it.</summary>
    public static TimeSpan Long { get; } = TimeSpan.FromMinutes(2);
}
