using System.CommandLine;

namespace DvppService.Estimates;

internal static class EstimateFeature
{
    public static void AddEstimates(this WebApplicationBuilder builder)
    {
    }

    public static void MapEstimates(this WebApplication app)
    {
    }

    public static IEnumerable<Command> Commands() => [];
}
