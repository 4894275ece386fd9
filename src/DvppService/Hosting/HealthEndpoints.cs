namespace DvppService.Hosting;

/// <summary>The probes. Neither asks the database: decisions are served without it.</summary>
internal static class HealthEndpoints
{
    public static void MapHealth(this WebApplication app)
    {
        var health = app.MapGroup("/health").AllowAnonymous().DisableRateLimiting().ExcludeFromDescription();
        string[] methods = [HttpMethods.Get, HttpMethods.Head];
        health.MapMethods("/live", methods, context => context.Response.WriteAsync("Healthy"));
        health.MapMethods("/ready", methods, context => app.Lifetime.ApplicationStopping.IsCancellationRequested
            ? throw new ProblemException(StatusCodes.Status503ServiceUnavailable, "stopping", "The service is shutting down.")
            : context.Response.WriteAsync("Healthy"));
    }
}
