using Dvpp.Core.Estimation;
using DvppService.Charts;
using DvppService.Studies;

namespace DvppService.Estimates;

/// <summary>The recording with the estimated grid's response over it, and what is left between them.</summary>
internal static class EstimateChart
{
    public static string Of(EstimateRun run)
    {
        var (answer, fit, observed) = (run.Response, run.Estimate.Fit, run.Response.Observed);
        var (nominalHz, scale) = (answer.Grid.NominalFrequencyHz, new UnitScale(answer.Units, null, answer.Grid.NominalFrequencyHz));
        double[] Times(Recording part) => [.. part.TimesS.ToArray().Select(time => time - observed.OnsetS)];
        double[] Frequencies(IEnumerable<double> deviations) => [.. deviations.Select(deviation => nominalHz + deviation)];
        var (times, recorded, fitted) = (Times(fit.Samples), Frequencies(fit.Samples.DeviationsHz.ToArray()), Frequencies(fit.FittedHz));

        // The slope that inertia alone would hold, drawn as far as the recording goes.
        var slope = run.Estimate.Fit.FirstSlopeHzPerS;
        var reachHz = (slope < 0 ? recorded.Min() : recorded.Max()) - observed.FrequencyBeforeHz;
        List<Mark> marks =
        [
            new Line("Recorded", times, recorded),
            new Line("Estimated grid", times, fitted),
            new Line("Inertia alone", [(0, observed.FrequencyBeforeHz), (Math.Min(reachHz / slope, times[^1]), observed.FrequencyBeforeHz + (slope * Math.Min(reachHz / slope, times[^1])))]) { Dashed = true },
        ];
        if (fit.Spikes.Count > 0)
        {
            marks.Add(new Dots("Spikes, left out", [.. Times(fit.Spikes).Zip(Frequencies(fit.Spikes.DeviationsHz.ToArray())).Take(MostSpikes)]));
        }

        var time = new Scale("Time after the onset", "s");
        string Figure(double value, IntervalContract? range, string unit) =>
            $"{ChartText.Number(value, 3)} {unit} ({ChartText.Number(range!.Min, 3)} to {ChartText.Number(range.Max, 3)})";
        var (grid, intervals) = (answer.Grid, answer.Intervals);
        return new Chart(
            "Recorded frequency and the estimated grid",
            new Panel(time, new Scale("Frequency", "Hz"), [.. marks]) { Height = 280 },
            new Panel(time, new Scale("Error", "mHz"), new Line(null, times, [.. recorded.Zip(fitted, (a, b) => 1000 * (a - b))])) { Height = 110 })
        {
            Notes =
            [
                $"Inertia {Figure(grid.Inertia, intervals.Inertia, scale.Inertia.Symbol)}, "
                    + $"damping {Figure(grid.Damping, intervals.Damping, scale.Damping.Symbol)}, "
                    + $"governor gain {Figure(grid.GovernorGain, intervals.GovernorGain, scale.Damping.Symbol)} "
                    + $"and lag {Figure(grid.GovernorTimeS, intervals.GovernorTimeS, "s")}.",
                $"Onset at {observed.OnsetTimeOfDay ?? $"{ChartText.Number(observed.OnsetS, 4)} s"}. "
                    + $"Observed nadir {ChartText.Number(observed.NadirHz, 3)} Hz, RoCoF {ChartText.Number(observed.RocofHzPerS, 3)} Hz/s "
                    + $"over {ChartText.Number(observed.RocofWindowS, 3)} s."
                    + (answer.Warnings.Count > 0 ? $" Warnings: {string.Join(", ", answer.Warnings.Select(warning => warning.Code).Distinct())}." : ""),
            ],
        }.ToSvg();
    }

    /// <summary>More dots would hide the curve.</summary>
    private const int MostSpikes = 200;
}
