using System.CommandLine;

namespace DvppService.Analysis;

internal static class AnalysisFeature
{
    public static void AddAnalysis(this WebApplicationBuilder builder)
    {
    }

    public static void MapAnalysis(this WebApplication app)
    {
    }

    public static IEnumerable<Command> Commands() => [];
}
