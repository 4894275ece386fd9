using System.Net.Http.Json;
using System.Text.Json.Nodes;
using DvppService.Tests.Charts;
using static DvppService.Tests.Markets.Days;

namespace DvppService.Tests.Markets;

public sealed class ScheduleRouteTests
{
    [Fact]
    public async Task A_period_gets_the_decision_of_the_study_with_its_changes()
    {
        var changed = Period(Noon)
            .WithJson("grid", """{"inertia": 12}""")
            .WithJson("resources", """[{"id": "ibr-5", "headroomUp": 0.03, "dampingCost": 9}]""")
            .WithJson("forecast", """{"disturbances": [{"power": -0.2}, {"power": 0.1}]}""");
        var byHand = Bodies.Paper().With("grid.inertia", 12).With("resources[4].headroomUp", 0.03)
            .With("resources[4].dampingCost", 9)
            .WithJson("forecast.disturbances", """[{"power": -0.2}, {"power": 0.1}]""");

        var schedule = (await PostAsync(Bodies.Paper().WithPeriods(changed, Period(Noon.AddMinutes(-15))))).Expect(200);

        foreach (var (index, study) in new[] { byHand, Bodies.Paper() }.Index())
        {
            var alone = await TestHost.Client.PostJsonAsync("/v1/decisions", study);
            Assert.Equal(alone.Expect(200).ToJsonString(), schedule.At($"periods[{index}].decision")!.ToJsonString());
        }
    }

    [Fact]
    public async Task A_period_with_no_answer_says_why_and_the_totals_weigh_the_rest_by_their_length()
    {
        var schedule = (await PostAsync(Mixed())).Expect(200);

        Assert.Equal("headroomUp", schedule.Text("periods[1].problem.blockers[0].cause"));
        Assert.Null(schedule.At("periods[1].decision"));
        Assert.Equal((2, 1), (schedule.Number("totals.answered"), schedule.Number("totals.unanswered")));
        Assert.Equal((4 * 0.25) + (6 * 2), schedule.Number("totals.reserveUpHours"), 1e-3);
        Assert.Equal(130, schedule.Number("totals.cost"), 1e-2);
        Assert.Equal(130, schedule.Number("totals.resources[0].cost"), 1e-2);
        Assert.Equal(["unansweredPeriods"], schedule.WarningCodes());
    }

    [Theory]
    [InlineData(3, 31, 1, 2, 92)]
    [InlineData(10, 27, 2, 1, 100)]
    public async Task The_days_on_which_the_clocks_change_work(int month, int day, int before, int after, int quarters)
    {
        var schedule = (await PostAsync(Island().WithPeriods(QuarterHours(month, day, before, after)))).Expect(200);

        Assert.Equal(quarters, schedule.Number("totals.answered"));
        Assert.EndsWith($"T23:45:00+0{after}:00", schedule.Text($"periods[{quarters - 1}].start"), StringComparison.Ordinal);
        Assert.Empty(schedule.WarningCodes());
    }

    [Fact]
    public async Task Overlaps_are_refused_whatever_the_order_and_the_offsets()
    {
        var reply = await PostAsync(Island().WithPeriods(
            Period(Noon.AddMinutes(90).ToUniversalTime()), Period(Noon, minutes: 120), Period(Noon.AddMinutes(15)),
            Period(Noon.AddHours(2))));

        Assert.Equal(["periods[0].start", "periods[2].start"], reply.FaultyPaths.Order());
        Assert.Contains(
            "overlaps the period from 2030-06-12T12:00+02:00", reply.FaultAt("periods[0].start"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Durations_given_in_minutes_show_as_gaps() => Assert.Contains(
        "gapsBetweenPeriods",
        (await PostAsync(Island().WithPeriods(Period(Noon, 0.25), Period(Noon.AddMinutes(15), 0.25)))).Expect(200)
            .WarningCodes());

    [Theory]
    [InlineData("periods", "[]", "periods")]
    [InlineData("forecast", "null", "forecast")]
    [InlineData("grid.inertia", "-1", "grid.inertia")]
    [InlineData("periods[0].start", "\"2030-06-12T12:00:00\"", "periods[0].start")]
    [InlineData("periods[0].start", "\"9999-12-31T23:59:00Z\"", "periods[0].start")]
    [InlineData("periods[0].durationS", "1e300", "periods[0].durationS")]
    [InlineData("periods[0].durationS", "\"15\"", "periods[0].durationS")]
    [InlineData("periods[0].grid", """{"inertia": -1}""", "periods[0].grid.inertia")]
    [InlineData("periods[0].forecast", """{"disturbances": [{"power": 1}]}""", "periods[0].forecast.windowS")]
    [InlineData("periods[0].resources", """[{"id": "batery"}]""", "periods[0].resources[0].id")]
    [InlineData("periods[0].resources", """[{"id": "battery"}, {"id": "battery"}]""", "periods[0].resources[1].id")]
    [InlineData("periods[0].resources", """[{"id": "battery", "minDamping": 200}]""", "periods[0].resources[0].minDamping")]
    [InlineData("periods[0].resources", """[{"id": "battery", "energyUp": 1}]""", "periods[0]")]
    public async Task A_fault_is_named_once_where_it_was_given(string path, string json, string faulty) =>
        Assert.Equal([faulty], (await PostAsync(Island().WithPeriods(Period(Noon)).WithJson(path, json))).FaultyPaths);

    [Fact]
    public async Task Too_many_allocations_are_refused_before_any_is_computed()
    {
        var body = Island().WithPeriods(Enumerable.Range(0, 2501).Select(index => Period(Noon.AddHours(index))));
        var battery = body.At("resources[0]")!;
        body["resources"] = new JsonArray(
            [.. Enumerable.Range(0, 200).Select(id => battery.DeepClone().AsObject().With("id", $"b{id}"))]);

        Assert.Equal(500_000, (await PostAsync(body)).Expect(413).Number("limit"));
    }

    [Fact]
    public async Task The_stream_has_the_same_periods_and_ends_with_the_totals()
    {
        var whole = (await PostAsync(Mixed())).Expect(200).AsObject();

        var stream = await TestHost.Client.PostJsonAsync(Route, Mixed(), accept: "application/x-ndjson");

        List<string> expected =
            [.. whole.Items("periods").Select(period => period.ToJsonString()), whole.Without("periods").ToJsonString()];
        Assert.Equal("application/x-ndjson", stream.MediaType);
        Assert.Equal(expected, stream.Text.TrimEnd('\n').Split('\n').Select(line => JsonNode.Parse(line)!.ToJsonString()));
    }

    [Fact]
    public async Task In_csv_an_id_is_no_formula_and_a_period_with_no_answer_keeps_its_row()
    {
        var body = Mixed().With("resources[0].id", "=1+1");

        var byPeriod = (await PostAsync(body, "?format=csv")).Text.Split("\r\n");
        var byResource = (await PostAsync(body, "?format=csv&rows=resources")).Text.Split("\r\n");

        Assert.StartsWith("start,durationS,units,answered,inertia,damping,reserveUp", byPeriod[0], StringComparison.Ordinal);
        Assert.StartsWith("2030-06-12T12:15:00+02:00,900,physical,false,,,", byPeriod[2], StringComparison.Ordinal);
        Assert.StartsWith("2030-06-12T12:00:00+02:00,900,physical,true,'=1+1,", byResource[1], StringComparison.Ordinal);
        Assert.Contains("headroom", byResource[2], StringComparison.Ordinal);
        Assert.Equal(["rows"], (await PostAsync(body, "?rows=resources")).FaultyPaths);
    }

    [Fact]
    public async Task A_format_with_no_place_for_warnings_has_their_codes_in_a_header()
    {
        using var response = await TestHost.Client.PostAsJsonAsync($"{Route}?format=csv", Mixed());

        Assert.Equal(["unansweredPeriods"], response.Headers.GetValues("Dvpp-Warnings"));
    }

    [Fact]
    public async Task The_chart_draws_each_period_over_its_own_hours()
    {
        var picture = new Picture((await PostAsync(Mixed(), "?format=svg")).Text);

        var last = picture.Shapes("reserve", "rect", DvppService.Charts.Palette.Series(0)).Last();
        var (hour, reserve) = Picture.ToData(picture.Panel("reserve"), Picture.Number(last, "x"), Picture.Number(last, "y"));
        Assert.Equal(12.5, hour, 0.02);
        Assert.Equal(6, reserve, 0.05);
        Assert.Contains("No answer", picture.Texts);
    }

    private static JsonObject Mixed() => Island().WithPeriods(
        Period(Noon), Period(Noon.AddMinutes(15), lostMw: 11), Period(Noon.AddMinutes(30), minutes: 120, lostMw: 6));
}
