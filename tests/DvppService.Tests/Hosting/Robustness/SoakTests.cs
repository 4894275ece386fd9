using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace DvppService.Tests.Hosting.Robustness;

/// <summary>
/// Run it alone: <c>DVPP_SOAK_S=300 dotnet test -c Release --filter Soak --logger "console;verbosity=detailed"</c>.
/// </summary>
public sealed class SoakTests
{
    private const int Connections = 64;
    private const int Studies = 32;
    private const int MemorySamples = 20;

    // Above the collector's own swing, and below what a leak of 200 bytes a request would add in five minutes.
    private const long FlatWithinBytes = 25 << 20;

    private readonly ConcurrentDictionary<string, int> outcomes = new();

    [Fact]
    public async Task Sixty_four_connections_with_a_tenth_malformed_see_no_500_no_wrong_answer_and_flat_memory()
    {
        var given = Environment.GetEnvironmentVariable("DVPP_SOAK_S");
        Assert.SkipWhen(string.IsNullOrEmpty(given), "Takes minutes: set DVPP_SOAK_S to the seconds that it should run.");
        var duration = TimeSpan.FromSeconds(double.Parse(given, CultureInfo.InvariantCulture));
        await using var service = await ServiceProcess.StartAsync();
        var known = await AuditedAnswersAsync(service.Client);

        var clock = Stopwatch.StartNew();
        var callers = Task.WhenAll(Enumerable.Range(0, Connections)
            .Select(seed => Task.Run(() => CallAsync(service.Client, known, seed, () => clock.Elapsed < duration))));
        var memory = new List<long>();
        while (memory.Count < MemorySamples)
        {
            await Task.Delay(duration / MemorySamples);
            memory.Add(service.ResidentBytes);
        }

        var latencies = (await callers).SelectMany(times => times).Order().ToList();
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{latencies.Count} requests, {latencies.Count / duration.TotalSeconds:0} a second, " +
            $"median {latencies[latencies.Count / 2]:0.0} ms, " +
            $"p99 {latencies[latencies.Count * 99 / 100]:0.0} ms\n{string.Join(", ", outcomes)}\n" +
            $"resident MiB: {string.Join(' ', memory.Select(bytes => bytes >> 20))}");
        Assert.Equal(["answered", "refused as malformed"], outcomes.Keys.Order());

        // The first quarter is the warm-up. The last is held against the second.
        var quarters = memory.Chunk(MemorySamples / 4).Select(quarter => quarter.Average()).ToList();
        Assert.True(
            quarters[3] - quarters[1] < FlatWithinBytes, $"Memory grew by {(quarters[3] - quarters[1]) / (1 << 20):0} MiB.");
    }

    /// <summary>Studies that differ, so that an answer handed to the wrong caller shows.</summary>
    private static async Task<List<(byte[] Request, string Answer)>> AuditedAnswersAsync(HttpClient client)
    {
        var known = new List<(byte[] Request, string Answer)>();
        for (var index = 0; index < Studies; index++)
        {
            var study = Bodies.Paper().With("grid.inertia", 10 + (index / 10.0));
            var reply = await client.PostJsonAsync("/v1/decisions", study);
            Assert.True(DecisionAudit.Check(JsonNode.Parse(study.ToJsonString())!, reply.Expect(200)));
            known.Add((Encoding.UTF8.GetBytes(study.ToJsonString()), reply.Text));
        }

        PaperCase.AssertDecision(known[0].Answer);
        Assert.Distinct(known.Select(pair => pair.Answer));
        return known;
    }

    private async Task<List<double>> CallAsync(
        HttpClient client, List<(byte[] Request, string Answer)> known, int seed, Func<bool> goOn)
    {
        var (random, mutator, latencies) = (new Random(seed), new Mutator(seed), new List<double>());
        while (goOn())
        {
            var (request, answer) = known[random.Next(known.Count)];
            var isMalformed = random.Next(10) == 0;
            var sent = Stopwatch.GetTimestamp();
            var reply = await Reply.OfAsync(
                client.PostAsync("/v1/decisions", PaperCase.Json(isMalformed ? mutator.Damage(request) : request)));
            latencies.Add(Stopwatch.GetElapsedTime(sent).TotalMilliseconds);
            var outcome = (isMalformed, reply.Status) switch
            {
                (false, HttpStatusCode.OK) => reply.Text == answer ? "answered" : "wrong answer",
                (true, HttpStatusCode.BadRequest) => "refused as malformed",
                _ => $"status {(int)reply.Status}",
            };
            outcomes.AddOrUpdate(outcome, 1, (_, count) => count + 1);
        }

        return latencies;
    }
}
