using System.CommandLine;

namespace DvppService.Verifications;

internal static class VerificationFeature
{
    public static void AddVerifications(this WebApplicationBuilder builder)
    {
    }

    public static void MapVerifications(this WebApplication app)
    {
    }

    public static IEnumerable<Command> Commands() => [];
}
