using Dvpp.Core.Decisions;
using Dvpp.Core.Frequency;
using Dvpp.Core.WorstCase;

namespace Dvpp.Core.Tests.Reference;

/// <summary>The worst case by brute force: every sample time in every window, at every sampled moment of observation.</summary>
internal sealed class SampledTimings(Study study, Setting setting, double afterS = 120)
{
    private const double Spacing = IntegratedResponse.SpacingS;

    private readonly int count = (int)((study.Disturbances.Max(one => one.WindowS.Max) + afterS) / Spacing) + 1;

    public IntegratedResponse Response { get; } = new(study.Grid, setting, study.ResponseLagS);

    private Outputs[] Samples => field ??= [.. Enumerable.Range(0, count).Select(Response.Sample)];

    /// <summary>The highest value of an output, and the steps and moment that give it.</summary>
    public (double Value, Step?[] Steps, double AtS) Highest(Func<Outputs, double> output, double driftPerS = 0) =>
        Highest(Array.ConvertAll(Samples, sample => output(sample)), driftPerS);

    /// <summary>The largest share of its limit that a quantity takes, on either side.</summary>
    public double Usage(Metric metric) => new[] { Side.Under, Side.Over }.Max(side =>
    {
        var sign = side == Side.Over ? 1 : -1;
        var kernel = Enumerable.Range(0, count).Select(index => sign * Unit(metric, index * Spacing, age => Sample(age)))
            .ToArray();
        return (Highest(kernel, 0).Value + Offset(metric, side)) / study.Limits.Of(metric, side);
    });

    /// <summary>What a timing makes of a quantity at one moment, as a size on one side.</summary>
    public double Replay(Metric metric, Side side, IEnumerable<Step?> steps, double atS) =>
        ((side == Side.Over ? 1 : -1) * steps.OfType<Step>()
            .Sum(step => step.Power * Unit(metric, atS - step.TimeS, Response.At))) +
        Offset(metric, side);

    /// <summary>The highest injection of a share, or with sign -1 its lowest.</summary>
    public double Reserve(Setting share, int sign) =>
        Math.Max(0, Highest(outputs => sign * outputs.Power(share))
            .Value + (share.Damping * Offset(Metric.Nadir, sign > 0 ? Side.Under : Side.Over)));

    private Outputs Sample(double ageS) => ageS < 0 ? default : Samples[(int)Math.Round(ageS / Spacing)];

    private double Offset(Metric metric, Side side)
    {
        var offset = metric == Metric.Rocof ? 0 : (side == Side.Over ? 1 : -1) * study.Grid.InitialDeviationHz;
        return study.Grid.RestorationTimeS is null ? offset : Math.Max(0, offset);
    }

    private double Unit(Metric metric, double ageS, Func<double, Outputs> at)
    {
        var own = study.Grid.Damping + study.Grid.GovernorGain;
        return metric switch
        {
            _ when ageS < 0 => 0,
            Metric.Nadir => at(ageS).Frequency,
            Metric.Rocof when study.Limits.RocofWindowS is { } window =>
                (at(ageS).Frequency - at(ageS - window).Frequency) / window,
            Metric.Rocof => at(ageS).Rocof,
            _ => Math.Exp(-ageS * (own / study.Grid.RestorationTimeS ?? 0) / (own + setting.Damping)) / (own + setting.Damping),
        };
    }

    private (double Value, Step?[] Steps, double AtS) Highest(double[] kernel, double driftPerS)
    {
        var total = Enumerable.Range(0, count).Select(index => driftPerS * index * Spacing).ToArray();
        var picks = study.Disturbances.Select(one => Picks(one, kernel, total)).ToArray();
        var worst = Array.IndexOf(total, total.Max());
        return (Math.Max(0, total[worst]), [.. picks.Select(pick => pick[worst])], worst * Spacing);
    }

    /// <summary>Adds a disturbance's worst at each moment to the total, by a sliding maximum over its window.</summary>
    private Step?[] Picks(Disturbance one, double[] kernel, double[] total)
    {
        var (first, last) = ((int)Math.Ceiling(one.WindowS.Min / Spacing), (int)Math.Floor(one.WindowS.Max / Spacing));
        var mayStayAway = one.Probability == 0 || (study.Policy != Policy.AllOccur && one.Probability < 1);
        var (picks, values) = (new Step?[count], Enumerable.Repeat(mayStayAway ? 0 : double.MinValue, count).ToArray());
        foreach (var power in new[] { one.Power.Min, one.Power.Max }.Distinct().Where(_ => one.Probability > 0))
        {
            var (ages, head, tail) = (new int[count], 0, 0);
            for (var moment = 0; moment < count; moment++)
            {
                if (moment >= first)
                {
                    while (tail > head && power * kernel[ages[tail - 1]] <= power * kernel[moment - first])
                    {
                        tail--;
                    }

                    ages[tail++] = moment - first;
                    head += ages[head] < moment - last ? 1 : 0;
                }

                var occurs = moment >= last || (moment >= first && power * kernel[ages[head]] > 0);
                var value = occurs ? power * kernel[ages[head]] : 0;
                if (value > values[moment])
                {
                    (values[moment], picks[moment]) = (value, new Step((occurs ? moment - ages[head] : last) * Spacing, power));
                }
            }
        }

        for (var moment = 0; moment < count; moment++)
        {
            total[moment] += values[moment];
        }

        return picks;
    }
}
