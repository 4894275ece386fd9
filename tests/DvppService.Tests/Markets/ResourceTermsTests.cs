using System.Text.Json.Nodes;

namespace DvppService.Tests.Markets;

/// <summary>Reserve costs, energy limits and set-points, as a caller of /v1/decisions meets them.</summary>
public sealed class ResourceTermsTests
{
    [Fact]
    public async Task With_1_MWh_a_battery_sustains_4_MW_for_15_minutes_and_no_more()
    {
        var held = (await DecideAsync(Battery(4, sustainS: 900))).Expect(200);

        Assert.Equal(4, held.Number("allocations[0].reserveUp"), 1e-3);
        Assert.InRange(held.Number("allocations[0].energyUp"), 0.9999, 1);
        Assert.Equal("energyUp", (await DecideAsync(Battery(4.01, 900))).Expect(422).Text("blockers[0].cause"));
        Assert.Equal("energyUp", (await DecideAsync(Battery(4, 905))).Expect(422).Text("blockers[0].cause"));
    }

    [Fact]
    public async Task Energy_spent_on_one_event_is_gone_for_the_next()
    {
        // The first loss lasts 450 s and takes half of the store.
        const string Twice = """
            [{ "power": -4, "earliestS": 0, "latestS": 0 }, { "power": 4, "earliestS": 450, "latestS": 450 },
             { "power": -4, "earliestS": 2000, "latestS": 2000 }]
            """;

        var half = await DecideAsync(Battery(4, 450).WithJson("forecast.disturbances", Twice));
        var whole = await DecideAsync(Battery(4, 900).WithJson("forecast.disturbances", Twice));

        Assert.Equal(1, half.Expect(200).Number("reserves.energyUp"), 1e-4);
        Assert.Equal(1.5, whole.Expect(422).Number("blockers[0].needed"), 1e-3);
    }

    [Fact]
    public async Task A_share_is_given_on_the_resources_own_rating()
    {
        var share = (await DecideAsync(Days.Island().With("resources[0].ratedPower", 10))).Expect(200).At("allocations[0]")!;

        // 4 MW at 0.5 Hz is 8 MW/Hz, and 10 / (50 × 8) is 0.025. 2 Hz/s takes 50 MW·s, of which the grid has 2.
        Assert.Equal(0.025, share.Number("setPoints.droopFactor"), 1e-6);
        Assert.Equal(2.5, share.Number("setPoints.droopPercent"), 1e-4);
        Assert.Equal(25, share.Number("setPoints.droopThousandths"));
        Assert.Equal(4.8, share.Number("setPoints.inertiaConstantS"), 1e-4);
    }

    [Fact]
    public async Task Zero_damping_is_droop_off()
    {
        var body = Days.Island().With("grid.damping", 20).With("resources[0].ratedPower", 10);

        var decision = (await DecideAsync(body)).Expect(200);

        var points = decision.At("allocations[0].setPoints")!.AsObject();
        Assert.Equal(0, decision.Number("allocations[0].damping"));
        Assert.All(["droopFactor", "droopPercent", "droopThousandths"], name =>
            Assert.True(points.ContainsKey(name) && points[name] is null));
        Assert.True((bool)decision.At("roundedDroop.secure")!);
    }

    [Theory]
    [InlineData(10.1, true)]
    [InlineData(10.3, false)]
    public async Task The_answer_says_whether_the_rounded_droop_is_still_secure(double ratedPower, bool isSecure)
    {
        // 25.25 thousandths round to a stiffer droop, and 25.75 to a weaker one.
        var decision = (await DecideAsync(Days.Island().With("resources[0].ratedPower", ratedPower))).Expect(200);

        Assert.Equal(isSecure, (bool)decision.At("roundedDroop.secure")!);
        Assert.Equal(!isSecure, decision.WarningCodes().Contains("roundedDroop"));
    }

    [Fact]
    public async Task Dear_reserve_moves_the_share_and_each_allocation_shows_its_cost_payment_and_free_headroom()
    {
        var body = Days.Island();
        body["resources"]!.AsArray().Add(
            body.At("resources[0]")!.DeepClone().AsObject().With("id", "cheap").With("reserveUpCost", 2).With("headroomUp", 3));

        var decision = (await DecideAsync(body)).Expect(200);

        var (dear, cheap) = (decision.At("allocations[0]")!, decision.At("allocations[1]")!);
        Assert.Equal((3 * 2) + (1 * 10), decision.Number("cost"), 1e-3);
        Assert.Equal(6, cheap.Number("cost"), 1e-3);
        Assert.Equal(3 * 10, cheap.Number("payment"), 1e-2);
        Assert.Equal(0, cheap.Number("freeUp"), 1e-3);
        Assert.Equal(9, dear.Number("freeUp"), 1e-3);
    }

    [Fact]
    public async Task Terms_that_do_not_bind_leave_the_answer_as_it_is_and_absent_ones_add_no_fields()
    {
        var loose = Bodies.Paper().With("sustainS", 900);
        loose.Items("resources").ForEach(resource =>
            resource.AsObject().With("reserveUpCost", 0).With("energyUp", 1000).With("energyDown", 1000).With("ratedPower", 0.2));

        var (plain, with) = (await DecideAsync(Bodies.Paper()), (await DecideAsync(loose)).Expect(200));

        Assert.Equal(19.8552, plain.Expect(200).Number("requirement.inertia"), 1e-3);
        Assert.All(
            ["requirement.inertia", "requirement.damping", "cost", "prices.inertia", "reserves.up", "allocations[1].inertia"],
            path => Assert.Equal(plain.Json.Number(path), with.Number(path), 1e-6));
        Assert.DoesNotMatch("energy|setPoints|roundedDroop", plain.Text);
    }

    private static JsonObject Battery(double lostMw, double sustainS) =>
        Days.Island(lostMw).With("sustainS", sustainS).With("resources[0].energyUp", 1);

    private static Task<Reply> DecideAsync(JsonObject body) => TestHost.Client.PostJsonAsync("/v1/decisions", body);
}
