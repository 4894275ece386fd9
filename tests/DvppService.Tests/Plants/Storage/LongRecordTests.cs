using System.Diagnostics;
using DvppService.Tests.Hosting;

namespace DvppService.Tests.Plants;

public sealed class LongRecordTests
{
    private const int Short = 1_000, Long = 100_000;
    private const int Rounds = 1_000;

    /// <summary>
    /// Two services with a database each are asked in turn, so both meet the same load on the machine. The record is one real
    /// decision, copied in SQL. The times are printed for the docs, and not judged.
    /// </summary>
    [Theory, OnBothDatabases]
    public async Task Latest_status_and_the_first_page_answer_at_100_000_decisions_as_at_1_000(DatabaseKind kind)
    {
        SlowTests.SkipUnlessWanted();
        await using TestDatabase small = await TestDatabase.CreateAsync(kind), large = await TestDatabase.CreateAsync(kind);
        await using var smallService = await ServiceProcess.StartAsync(small.Arguments);
        await using var largeService = await ServiceProcess.StartAsync(large.Arguments);
        TestPlant[] plants =
            [await FillAsync(smallService.Client, small, Short), await FillAsync(largeService.Client, large, Long)];

        foreach (var path in new[] { "/decisions/latest", "/status", "/decisions" })
        {
            List<double>[] times = [[], []];
            for (var request = 0; request < 4 * Rounds; request++)
            {
                var started = Stopwatch.GetTimestamp();
                var reply = await plants[request % 2].GetAsync(path);
                times[request % 2].Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
                reply.Expect(200);
            }

            // The first half warms up.
            var medians = Array.ConvertAll(times, all => all.Skip(Rounds).Order().ElementAt(Rounds / 2));
            TestContext.Current.TestOutputHelper!.WriteLine(
                $"{kind} {path}: {medians[0]:0.00} ms at {Short}, {medians[1]:0.00} ms at {Long}");
        }
    }

    private static async Task<TestPlant> FillAsync(HttpClient client, TestDatabase database, int count)
    {
        var plant = await new TestPlant(client, TimeProvider.System, "long")
            .StartAsync(forecast: TestPlant.PaperForecast().With("windowS", 3600));
        await plant.DecideAsync();
        var (id, time) = database.ConnectionString is null
            ? ("printf('00000000-0000-7000-8000-%012d', n)", $"datetime(decided_at, (n - {count}) || ' minutes')")
            : ("gen_random_uuid()", $"decided_at + (n - {count}) * interval '1 minute'");
        await database.ExecuteAsync($"""
            WITH RECURSIVE numbers(n) AS (SELECT 2 UNION ALL SELECT n + 1 FROM numbers WHERE n < {count - 1})
            INSERT INTO decisions (plant_id, number, id, format, decided_at, idempotency_key, is_refusal, summary, record)
            SELECT plant_id, n, {id}, format, {time}, 'key-' || n, is_refusal, summary, record
            FROM numbers, decisions WHERE number = 1;
            UPDATE plants SET last_number = {count - 1};
            """);
        Assert.Equal(count, (await plant.DecideAsync()).Number("number"));
        Assert.Equal(count, (long)(await database.ExecuteAsync("SELECT count(*) FROM decisions"))!);
        Assert.Equal("secure", await plant.VerdictAsync());
        return plant;
    }
}
