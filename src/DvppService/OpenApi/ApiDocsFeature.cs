namespace DvppService.OpenApi;

internal static class ApiDocsFeature
{
    public static void AddApiDocs(this WebApplicationBuilder builder)
    {
    }

    public static void MapApiDocs(this WebApplication app)
    {
    }
}
