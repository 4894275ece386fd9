namespace DvppService.Plants;

internal static class PlantFeature
{
    public static void AddPlants(this WebApplicationBuilder builder)
    {
    }

    public static void MapPlants(this WebApplication app)
    {
    }
}
