using System.CommandLine;

namespace DvppService.Hosting;

internal static class HostingFeature
{
    public static WebApplicationBuilder CreateBuilder(string[] args) => WebApplication.CreateBuilder(args);

    public static void UseHosting(this WebApplication app)
    {
    }

    public static async Task<int> ServeAsync(this WebApplication app)
    {
        await app.RunAsync();
        return 0;
    }

    public static IEnumerable<Command> Commands() => [];
}
