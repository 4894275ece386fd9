using Dvpp.Core.Decisions;
using Dvpp.Core.Frequency;
using Dvpp.Core.Tests.Reference;
using Dvpp.Core.WorstCase;

namespace Dvpp.Core.Tests.Allocation;

public sealed class EnergyTests
{
    public static TheoryData<int> Seeds => Studies.Seeds(16);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_energy_to_keep_is_that_of_the_worst_integrated_trace_and_within_each_store(int seed)
    {
        var draw = new Studies(seed);
        var (study, setting) = seed % 2 == 0 ? draw.Elaborate() : draw.Basic();
        study = study with { SustainS = seed % 5 == 0 ? 0 : Math.Round(draw.Between(1, 120)) };
        var whole = DecisionEngine.Assess(study, setting).Reserves!;
        var fleet = draw.Fleet(study, setting, 3, 6)
            .Select(one =>
                one with
                {
                    EnergyUp = draw.Between(0.1, 0.4) * whole.EnergyUp,
                    EnergyDown = draw.Between(0.1, 0.4) * whole.EnergyDown
                })
            .Append(new("dear", 9, 900, 1e4, 1e4, new(0, 1e6), new(0, 1e6)));
        study = study with { Resources = [.. fleet] };
        var sampled = new SampledTimings(study, setting, afterS: study.SustainS!.Value);
        var scale = whole.EnergyUp!.Value + whole.EnergyDown!.Value;

        foreach (var duty in DecisionEngine.Assess(study, setting).Dispatch!.Shares.Select(share => share.Duty))
        {
            foreach (var (sign, kept,
                store) in new[] { (1, duty.EnergyUp, duty.Resource.EnergyUp), (-1, duty.EnergyDown, duty.Resource.EnergyDown) })
            {
                var offset = -sign * study.Grid.InitialDeviationHz;
                var standing = duty.Setting.Damping * (study.Grid.RestorationTimeS is null ? offset : Math.Max(0, offset)) / 3600;
                var integrated = sampled.Highest(outputs => sign * outputs.EnergyMwh(duty.Setting), standing).Value;
                Assert.InRange(kept!.Value - integrated, -1e-7 * scale, 2e-4 * scale);
                Near.AtMost(store ?? double.MaxValue, kept.Value);
            }
        }
    }

    [Fact]
    public void One_megawatt_hour_sustains_four_megawatts_for_a_quarter_of_an_hour()
    {
        // A light grid settles within a second, at 0.5 Hz, where 8 MW/Hz give 4 MW.
        var study = new Study(new Grid(50, 100, 100, 0, 0), new Limits(99, 9, 0.5), [new(-100, 0, 0)])
        {
            SustainS = 900,
            Resources = [new("battery", 1, 1, 50, 50, default, new(0, 500)) { EnergyUp = 1 },
                new("dear", 1, 9, 500, 500, default, new(0, 500))],
        };
        var battery = DecisionEngine.Decide(study).Answer!.Dispatch!.Shares[0].Duty;

        Near.Equal(4, battery.ReserveUp, 1e-4);
        Near.Equal(1, battery.EnergyUp!.Value, 2e-6);
    }
}
