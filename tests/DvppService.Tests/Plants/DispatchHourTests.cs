using System.Diagnostics;
using DvppService.Tests.Hosting;

namespace DvppService.Tests.Plants;

public sealed class DispatchHourTests
{
    [Fact]
    public async Task In_the_example_hour_falling_inertia_ends_a_decision_and_the_next_one_repairs_it()
    {
        var folders = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator);
        string[] tools = ["bash", "curl", "jq"];
        Assert.SkipUnless(
            tools.All(tool => folders.Any(folder => File.Exists(Path.Combine(folder, tool)))), "Needs bash, curl and jq.");
        await using var database = await TestDatabase.CreateAsync(DatabaseKind.Sqlite);
        await using var service = await ServiceProcess.StartAsync(database.Arguments);

        string[] arguments = [Repository.PathOf("examples/dispatch-hour.sh"), service.Client.BaseAddress!.ToString()];
        using var script = Process.Start(
            new ProcessStartInfo("bash", arguments) { RedirectStandardOutput = true, Environment = { ["no_proxy"] = "*" } })!;
        var output = await script.StandardOutput.ReadToEndAsync().WaitAsync(Patience.Long);
        await script.WaitForExitAsync();

        Assert.Equal(0, script.ExitCode);
        Assert.Equal(
            ["decision", "secure", "secure", "secure", "insecure", "decision", "secure", "secure", "secure", "secure"],
            output.Split('\n').Where(line => line.StartsWith(' ')).Select(line => line.Trim().Split(' ')[0]));
    }
}
