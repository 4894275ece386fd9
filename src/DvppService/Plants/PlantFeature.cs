using DvppService.Plants.Storage;

namespace DvppService.Plants;

/// <summary>Plants that run continuously: the only part of the service that keeps anything.</summary>
internal static class PlantFeature
{
    public static void AddPlants(this WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton(services => StorageLocation.From(services.GetRequiredService<IConfiguration>()));
        builder.Services.AddSingleton<PlantDatabase>();
        builder.Services.AddSingleton<PlantStore>();
        builder.Services.AddSingleton<DecisionLog>();
        builder.Services.AddSingleton<PlantDecider>();
        builder.Services.AddSingleton<StatusReader>();
        builder.Services.AddSingleton<PlantWatches>();
    }

    public static void MapPlants(this WebApplication app)
    {
        var plants = app.MapGroup(PlantRoutes.Prefix).WithTags("Plants");
        PlantEndpoints.Map(plants);
        FleetEndpoints.Map(plants);
        ForecastEndpoints.Map(plants);
        MeasurementEndpoints.Map(plants);
        RecordEndpoints.Map(plants);
        StatusEndpoints.Map(plants);
    }
}
