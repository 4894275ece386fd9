using BenchmarkDotNet.Attributes;
using Dvpp.Core.Decisions;

namespace Dvpp.Benchmarks;

/// <summary>A whole two-stage decision with its risk, as the fleet and the forecast grow.</summary>
public class ScaleBenchmarks
{
    private Study study = null!;

    public static IEnumerable<(int, int)> Sizes =>
        [(100, 60), (1000, 60), (10_000, 60), (10_000, 96), (1000, 5), (1000, 50), (1000, 500)];

    [ParamsSource(nameof(Sizes))]
    public (int Resources, int Windows) Size { get; set; }

    [GlobalSetup]
    public void Draw() => study = Cases.Large(Size.Resources, Size.Windows);

    [Benchmark]
    public Decision Decide() =>
        DecisionEngine.Decide(study).Answer ?? throw new InvalidOperationException("The study has no answer.");
}
