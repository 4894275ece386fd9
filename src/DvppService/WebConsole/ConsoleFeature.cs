namespace DvppService.WebConsole;

internal static class ConsoleFeature
{
    public static void MapConsole(this WebApplication app)
    {
    }
}
