namespace DvppService.Hosting;

/// <summary>The permissions, which are also the names of their policies. None implies another.</summary>
internal static class Permissions
{
    /// <summary>Read plants, their record and the metrics.</summary>
    public const string Read = "read";

    /// <summary>Use the computing routes, and have a plant decide.</summary>
    public const string Compute = "compute";

    /// <summary>Create, change and retire plants, and send them forecasts and measurements.</summary>
    public const string Manage = "manage";

    public const string ApiKeyHeader = "X-Api-Key";

    public static IReadOnlyList<string> All { get; } = [Read, Compute, Manage];
}
