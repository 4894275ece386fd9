namespace DvppService.Tests.Plants;

[Collection(PlantRig.Collection)]
public sealed class EventStreamTests(PlantRig rig)
{
    [Theory, OnBothDatabases]
    public async Task Dispatch_hears_of_decisions_refusals_measurements_and_the_mere_passing_of_time(DatabaseKind kind)
    {
        var plant = await (await rig.PlantAsync(kind)).StartAsync(TestPlant.Paper().Without("resources"), TestPlant.OneLoss());
        using var dispatch = await Listener.OpenAsync(plant);
        Assert.Equal("unknown: noDecision", await dispatch.NextAsync());

        await plant.DecideAsync();
        await dispatch.ExpectInAnyOrderAsync("decided 1", "secure");

        // The first changes the figures and not the verdict, so it is no event.
        await plant.MeasureAsync("""{"grid":{"inertia":10.5}}""", atS: -899);
        plant.Wait(2);
        Assert.Equal("unknown: staleMeasurement", await dispatch.NextAsync());

        await plant.MeasureAsync("""{"grid":{"inertia":2}}""");
        Assert.Equal("insecure: nadir", await dispatch.NextAsync());

        plant.Wait(86_400);
        Assert.Equal("unknown: forecastExpired", await dispatch.NextAsync());

        (await plant.AskAsync()).Expect(422);
        await dispatch.ExpectInAnyOrderAsync("refused 2", "unknown: forecastExpired");
    }

    [Theory, OnBothDatabases]
    public async Task A_listener_that_comes_back_gets_what_it_missed_and_a_new_one_only_what_is_new(DatabaseKind kind)
    {
        var plant = await (await rig.PlantAsync(kind)).StartAsync();
        for (var count = 0; count < 3; count++)
        {
            await plant.DecideAsync();
        }

        using var returning = await Listener.OpenAsync(plant, lastEventId: "1");
        using var fresh = await Listener.OpenAsync(plant);
        Assert.Equal(
            ["decided 2", "decided 3", "secure"],
            [await returning.NextAsync(), await returning.NextAsync(), await returning.NextAsync()]);
        Assert.Equal("secure", await fresh.NextAsync());
        Assert.Equal(["Last-Event-ID"], (await plant.SendAsync("GET", "/events", null, ("Last-Event-ID", "x"))).FaultyPaths);
    }
}
