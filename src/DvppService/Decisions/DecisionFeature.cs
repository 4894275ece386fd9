using System.CommandLine;

namespace DvppService.Decisions;

internal static class DecisionFeature
{
    public static void AddDecisions(this WebApplicationBuilder builder)
    {
    }

    public static void MapDecisions(this WebApplication app)
    {
    }

    public static IEnumerable<Command> Commands() => [];
}
