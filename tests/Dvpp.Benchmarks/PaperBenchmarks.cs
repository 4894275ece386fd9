using BenchmarkDotNet.Attributes;
using Dvpp.Core.Decisions;
using Dvpp.Core.Frequency;
using Dvpp.Core.Region;

namespace Dvpp.Benchmarks;

/// <summary>A whole decision with its risk on the paper's case, beside the obvious method.</summary>
public class PaperBenchmarks
{
    private readonly Study paper = Cases.Paper();

    [GlobalSetup]
    public void CheckThatAllAgree()
    {
        Check(Obvious(), within: 2e-5);
        Check(ObviousButCoarse(), within: 1e-3);
    }

    /// <summary>Sampled finely enough to give the same answer to 0.002 %.</summary>
    [Benchmark(Baseline = true)]
    public (Setting Setting, double Cost, double Risk) Obvious() => new ObviousMethod(paper, 1.0 / 32, 1e-6).Decide();

    /// <summary>To 0.1 %. What its samples miss makes its answer a little insecure.</summary>
    [Benchmark]
    public (Setting Setting, double Cost, double Risk) ObviousButCoarse() => new ObviousMethod(paper, 1.0 / 4, 1e-4).Decide();

    [Benchmark]
    public Decision TwoStage() => DecisionEngine.Decide(paper).Answer!;

    [Benchmark]
    public Decision LeastCost() => DecisionEngine.Decide(paper with { Selection = Selection.LeastCost }).Answer!;

    private void Check((Setting Setting, double Cost, double Risk) obvious, double within)
    {
        var ours = TwoStage();
        (double Ours, double Obvious)[] pairs =
        [
            (ours.Requirement.Inertia, obvious.Setting.Inertia),
            (ours.Requirement.Damping, obvious.Setting.Damping),
            (ours.Dispatch!.Cost, obvious.Cost),
            (ours.Risk.BreachProbability, obvious.Risk),
        ];
        if (pairs.Any(pair => !(Math.Abs(pair.Obvious - pair.Ours) <= within * pair.Ours)))
        {
            throw new InvalidOperationException($"The two methods disagree: {string.Join(", ", pairs)}.");
        }
    }
}
