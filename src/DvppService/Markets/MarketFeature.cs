using System.CommandLine;

namespace DvppService.Markets;

internal static class MarketFeature
{
    public static void AddMarkets(this WebApplicationBuilder builder)
    {
    }

    public static void MapMarkets(this WebApplication app)
    {
    }

    public static IEnumerable<Command> Commands() => [];
}
