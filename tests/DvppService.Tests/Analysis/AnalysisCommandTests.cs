using System.Text.Json.Nodes;
using DvppService.Analysis;
using DvppService.Decisions;

namespace DvppService.Tests.Analysis;

public sealed class AnalysisCommandTests : IDisposable
{
    private static readonly string Paper = Repository.PathOf("examples/paper.json");

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("dvpp-analysis");

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData("assess --inertia 19.86 --damping 10.68", "assessments", """{"setting":{"inertia":19.86,"damping":10.68}}""", "svg")]
    [InlineData("simulate --witness nadir", "simulations", """{"witness":"nadir"}""", "svg")]
    [InlineData(
        "simulate --times 0,null,120,180,240 --powers -0.1,null,null,null,null --step 5 --duration 400 --resource ibr-2",
        "simulations",
        """{"timesS":[0,null,120,180,240],"powers":[-0.1,null,null,null,null],"stepS":5,"durationS":400,"resourceIds":["ibr-2"]}""",
        "csv")]
    [InlineData(
        "region --inertia-range 10,30 --damping-range 5,15 --resolution 4",
        "regions",
        """{"inertiaRange":{"min":10,"max":30},"dampingRange":{"min":5,"max":15},"resolution":4}""",
        "svg")]
    [InlineData("compare", "comparisons", "{}", "svg")]
    [InlineData("compare", "comparisons", "{}", "csv")]
    public async Task A_command_writes_the_same_file_as_its_route(string line, string route, string fields, string format)
    {
        var (body, file) = (Bodies.Paper(), Path.Combine(folder.FullName, $"answer.{format}"));
        JsonNode.Parse(fields)!.AsObject().ToList().ForEach(field => body.With(field.Key, field.Value!.DeepClone()));

        var run = await RunAsync(line, "--output", file);

        Assert.Equal(0, run.ExitCode);
        Assert.Equal((await body.PostAsync($"{route}?format={format}")).Text, await File.ReadAllTextAsync(file));
    }

    [Theory]
    [InlineData("assess --inertia 19.86 --damping 10.68", 0, "Secure under allOccur")]
    [InlineData("assess --inertia 14 --damping 10.68", 4, "reaches 0.5677 Hz")]
    [InlineData("assess --inertia 35 --damping 35", 4, "cannot deliver")]
    [InlineData("simulate --times 0,null,120,180,240", 0, "stays away")]
    [InlineData("region --resolution 4", 0, "settled deviation")]
    [InlineData("compare", 0, "64.09")]
    [InlineData("assess --inertia 19,86 --damping 1", 2, "--inertia: Must be one number")]
    [InlineData("assess --inertia 3", 2, "--damping: Is required")]
    [InlineData("simulate --times 1,x", 2, "'x' is not a number")]
    [InlineData("region --inertia-range 5", 2, "two numbers")]
    public async Task A_command_says_its_answer_and_ends_with_its_code(string line, int code, string words)
    {
        var run = await RunAsync(line);

        Assert.Contains(words, run.Output + run.Error);
        Assert.Equal(code, run.ExitCode);
    }

    [Fact]
    public async Task The_csv_of_a_decision_can_be_assessed_but_not_in_other_units()
    {
        var file = Path.Combine(folder.FullName, "shares.csv");
        await CommandRun.OfAsync(DecisionFeature.Commands(), "decide", Paper, "--output", file);

        Assert.Equal(0, (await RunAsync("assess", "--settings", file)).ExitCode);
        await File.WriteAllTextAsync(
            file, (await File.ReadAllTextAsync(file)).Replace("perUnit", "physical", StringComparison.Ordinal));
        Assert.Contains("Line 2, column 'units'", (await RunAsync("assess", "--settings", file)).Error);
    }

    private static Task<CommandRun> RunAsync(string line, params string[] more) =>
        CommandRun.OfAsync(AnalysisFeature.Commands(), [line.Split(' ')[0], Paper, .. line.Split(' ')[1..], .. more]);
}
