using Dvpp.Core.Allocation;
using Dvpp.Core.Decisions;
using Dvpp.Core.Frequency;
using Dvpp.Core.Tests.Reference;
using Dvpp.Core.WorstCase;

namespace Dvpp.Core.Tests.Decisions;

public sealed class RefusalTests
{
    [Fact]
    public void Too_little_damping_is_named_with_the_limit_that_needs_it()
    {
        // Without the fifth step, and with the first two away, 0.362 MW go; with the third and fourth away, 0.457 MW come.
        var blocker = Only(Studies.Paper with { Policy = Policy.AnySubset });

        Assert.Equal((BlockingCause.FleetDamping, Metric.SteadyState), (blocker.Cause, blocker.Metric));
        Near.Equal((0.457 / 0.45) - 0.24, blocker.Needed, 1e-7);
        Near.Equal(0.72, blocker.Available, 1e-12);
    }

    [Fact]
    public void Too_little_inertia_is_named_with_the_rocof_limit()
    {
        var blocker = Only(WithEach(resource => resource with { Inertia = new(0, 1) }));

        Assert.Equal((BlockingCause.FleetInertia, Metric.Rocof, 6), (blocker.Cause, blocker.Metric, blocker.Available));
        Near.Equal((0.362 * 50 / (2 * 0.4)) - 10, blocker.Needed, 1e-4);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_headroom_that_a_refusal_asks_for_is_enough_and_little_less_is_not(bool isUp)
    {
        Study With(double headroom) =>
            Studies.Paper with
            {
                Resources = [new("one", 1, 1, isUp ? headroom : 1, isUp ? 1 : headroom, new(0, 36), new(0, 0.72))]
            };

        var blocker = Only(With(0.1));

        Assert.Equal((isUp ? BlockingCause.HeadroomUp : BlockingCause.HeadroomDown, 0.1), (blocker.Cause, blocker.Available));
        Assert.True(DecisionEngine.Decide(With(1.0001 * blocker.Needed)).IsAnswered);
        Assert.False(DecisionEngine.Decide(With(0.98 * blocker.Needed)).IsAnswered);
    }

    [Fact]
    public void A_fleet_with_no_upward_headroom_is_told_how_much_it_needs()
    {
        var blocker = Only(WithEach(resource => resource with { HeadroomUp = 0, Inertia = new(0, 6), Damping = new(0, 0.12) }));

        Assert.Equal((BlockingCause.HeadroomUp, 0), (blocker.Cause, blocker.Available));

        // Between the least coincident reserve of any secure setting, and what the paper's own allocation holds.
        Assert.InRange(blocker.Needed, 0.144, 0.179);
    }

    [Fact]
    public void A_resource_that_cannot_hold_its_own_minimum_is_named()
    {
        var blocker = Only(WithEach(resource => resource.Id == "ibr-3" ? resource with { HeadroomDown = 1e-5 } : resource));
        Assert.Equal((BlockingCause.HeadroomDown, "ibr-3", 1e-5), (blocker.Cause, blocker.ResourceId, blocker.Available));
    }

    [Fact]
    public void Too_small_a_store_is_named_as_energy()
    {
        var blocker = Only(WithEach(resource => resource with { EnergyDown = 1e-3 }) with { SustainS = 900 });
        Assert.Equal(BlockingCause.EnergyDown, blocker.Cause);
        Assert.True(blocker.Needed > blocker.Available);
    }

    [Fact]
    public void A_lagging_plant_cannot_limit_the_instantaneous_rocof_but_can_limit_its_mean()
    {
        var study = Studies.Paper with { ResponseLagS = 0.1 };
        var blocker = Only(study);

        Assert.Equal((BlockingCause.ResponseLag, 0.4), (blocker.Cause, blocker.Available));
        Near.Equal(0.362 * 50 / 20, blocker.Needed, 1e-4);
        Assert.True(DecisionEngine.Decide(study with { Limits = study.Limits with { RocofWindowS = 0.5 } }).IsAnswered);
    }

    [Fact]
    public void A_frequency_that_starts_outside_a_limit_is_refused() => Assert.Equal(
        new Blocker(BlockingCause.InitialDeviation, 0.5, 0.45, Metric.SteadyState),
        Only(Studies.Paper with { Grid = Studies.Paper.Grid with { InitialDeviationHz = -0.5 } }));

    [Fact]
    public void Fields_that_contradict_one_another_are_an_error()
    {
        Assert.Throws<ArgumentException>(() => DecisionEngine.Decide(WithEach(resource => resource with { EnergyUp = 1 })));
        Assert.Throws<ArgumentException>(
            () => DecisionEngine.Decide(Studies.Paper with { ResponseLagS = 1, GridRanges = new(new Interval(0, 9)) }));
        Assert.Throws<ArgumentException>(
            () => DecisionEngine.Decide(Studies.Paper with { Resources = [], Selection = Core.Region.Selection.LeastCost }));
    }

    private static Study WithEach(Func<Resource, Resource> change) =>
        Studies.Paper with { Resources = [.. Studies.Paper.Resources.Select(change)] };

    private static Blocker Only(Study study) => Assert.Single(DecisionEngine.Decide(study).Refusal!.Blockers);
}
