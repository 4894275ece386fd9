using System.Globalization;
using DvppService.Hosting;
using DvppService.OpenApi;
using DvppService.Plants.Storage;
using Microsoft.OpenApi;

namespace DvppService.Plants;

internal static class StatusEndpoints
{
    private const string ResumeHeader = "Last-Event-ID";

    /// <summary>Credentials are checked when a stream opens, so it must not outlive a withdrawn token for long.</summary>
    private static readonly TimeSpan LongestStream = TimeSpan.FromHours(1);

    public static void Map(RouteGroupBuilder plants)
    {
        plants.MapGet("/{id}/status", StatusAsync).RequireAuthorization(Permissions.Read)
            .WithName("getStatus").WithSummary("Is the standing decision still secure and deliverable, and if not, why?")
            .WithPlantId().WithAnswer<PlantStatus>();

        plants.MapGet("/{id}/events", ListenAsync).RequireAuthorization(Permissions.Read)
            .WithName("listenToPlant").WithSummary("Listen for new decisions and changes of status")
            .WithDescription(
                "Server-sent events. `status` comes at once and on each change. " +
                "`decision` comes for each new decision or refusal, as the list gives it, with its number as the event's id. " +
                "The stream stays open, so use curl -N and not this page.")
            .WithPlantId().WithParameter(ParameterLocation.Header, ResumeHeader, "First send the records after this number.")
            .Produces<string>(200, "text/event-stream");
    }

    private static async Task<IResult> StatusAsync(HttpContext http, StatusReader reader) =>
        Results.Ok((await reader.ReadAsync(http.PlantId(), http.RequestAborted)).Status);

    private static async Task ListenAsync(
        HttpContext http,
        PlantStore store,
        DecisionLog log,
        PlantWatches watches,
        TimeProvider time,
        IHostApplicationLifetime lifetime)
    {
        var (id, heard) = (http.PlantId(), LastHeard(http.Request));
        var head = await store.FindHeadAsync(id, http.RequestAborted) ?? throw PlantRoutes.NoPlant(id);
        using var old = new CancellationTokenSource(LongestStream, time);
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(
            http.RequestAborted, lifetime.ApplicationStopping, old.Token);
        var watch = watches.Join(id);
        try
        {
            await new PlantEventStream(http.Response, watch, log, time, Math.Min(heard, head.LastNumber))
                .RunAsync(head, ended.Token);
        }
        catch (OperationCanceledException) when (ended.IsCancellationRequested)
        {
            // The usual end of a stream. A listener that is still there reconnects, to this replica or another.
        }
        finally
        {
            watches.Leave(id);
        }
    }

    private static long LastHeard(HttpRequest request) => request.Headers[ResumeHeader] switch
    {
        [] or [""] => long.MaxValue,
        [var text] when long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) => number,
        _ => throw PageQuery.Faulty(ResumeHeader, "Must be the id of an event of this stream: a whole number from 0."),
    };
}
