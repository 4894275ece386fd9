using BenchmarkDotNet.Attributes;
using Dvpp.Core.Decisions;
using Dvpp.Core.Region;

namespace Dvpp.Benchmarks;

/// <summary>A whole decision with its risk on the paper's case, beside the obvious method.</summary>
public class PaperBenchmarks
{
    private readonly Study paper = Cases.Paper();

    [GlobalSetup]
    public void CheckThatBothAgree()
    {
        var (ours, obvious) = (TwoStage(), new ObviousMethod(paper).Decide());
        (double Ours, double Obvious)[] pairs =
        [
            (ours.Requirement.Inertia, obvious.Setting.Inertia),
            (ours.Requirement.Damping, obvious.Setting.Damping),
            (ours.Dispatch!.Cost, obvious.Cost),
            (ours.Risk.BreachProbability, obvious.BreachProbability),
        ];
        if (pairs.Any(pair => !(Math.Abs(pair.Obvious - pair.Ours) <= 1e-3 * pair.Ours)))
        {
            throw new InvalidOperationException($"The two methods disagree: {string.Join(", ", pairs)}.");
        }
    }

    [Benchmark(Baseline = true)]
    public double Obvious() => new ObviousMethod(paper).Decide().Cost;

    [Benchmark]
    public Decision TwoStage() => DecisionEngine.Decide(paper).Answer!;

    [Benchmark]
    public Decision LeastCost() => DecisionEngine.Decide(paper with { Selection = Selection.LeastCost }).Answer!;
}
