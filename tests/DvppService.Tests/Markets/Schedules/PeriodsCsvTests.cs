using static DvppService.Tests.Markets.Days;

namespace DvppService.Tests.Markets;

public sealed class PeriodsCsvTests
{
    private const string Start = "2030-06-12T12:00+02:00";

    [Theory]
    [InlineData("start,durationS,inertia,disturbances[0].power,battery.reserveUpCost\n" + Start + ",900,2.5,-6,3")]
    [InlineData("Start;Duration (s);Grid inertia;Disturbances[0].Power (MW);Battery reserve up cost\r\n" +
        Start + ";900;2,5;-6;3")]
    public async Task A_row_is_the_same_period_as_in_json(string file)
    {
        var period = Period(Noon, lostMw: 6).WithJson("grid", """{"inertia": 2.5}""")
            .WithJson("resources", """[{"id": "battery", "reserveUpCost": 3}]""");

        var fromFile = await PostFormAsync(Island(), file);

        Assert.Equal(18, fromFile.Expect(200).Number("periods[0].decision.cost"), 1e-3);
        Assert.Equal((await PostAsync(Island().WithPeriods(period))).Text, fromFile.Text);
    }

    [Fact]
    public async Task A_later_position_adds_a_disturbance_and_an_empty_cell_keeps_the_study()
    {
        var schedule = (await PostFormAsync(Island(), $"""
            start,durationS,windowS,disturbances[1].power,note
            {Start},900,60,-3,trip
            2030-06-12T12:15+02:00,900,,,
            """)).Expect(200);

        Assert.Equal([7, 4], schedule.Items("periods").Select(period => Math.Round(period.Number("firmUp"), 3)));
        Assert.Equal(["unusedColumns", "emptyCells"], schedule.WarningCodes());
    }

    [Theory]
    [InlineData("batery.headroomUp")]
    [InlineData("battery.headromUp")]
    [InlineData("headroomUp")]
    [InlineData("disturbances[0].pwer")]
    [InlineData("power")]
    [InlineData("inertai")]
    public async Task A_column_that_was_meant_to_count_is_never_passed_over_in_silence(string heading)
    {
        var file = $"start,durationS,{heading}\n{Start},900,1";

        Assert.Contains(
            $"Line 1, column '{heading}'", (await PostFormAsync(Island(), file)).FaultAt("periods"), StringComparison.Ordinal);
        (await PostFormAsync(Island(), file, "", ("ignoreColumns", heading))).Expect(200);
    }

    [Fact]
    public async Task A_faulty_value_is_named_by_its_line_and_its_resource()
    {
        var reply = await PostFormAsync(Island(), $"Made up\n\nstart,durationS,battery.headroomUp\n{Start},900,-1");

        Assert.StartsWith(
            "Line 4 of the periods file: For 'battery': Must not be negative",
            reply.FaultAt("periods[0].resources[0].headroomUp"),
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task Ids_that_differ_only_in_punctuation_keep_their_own_columns()
    {
        const string Fleet = """
            id,inertiaCost,dampingCost,headroomUp,headroomDown,maxInertia,maxDamping
            a-1,1,1,9,9,1000,100
            a1,2,2,9,9,1000,100
            """;

        var reply = await PostFormAsync(
            Island().Without("resources"),
            $"start,durationS,a1.headroomUp,a-1.headroomUp\n{Start},900,9,1", "", ("fleet", Fleet));

        Assert.Equal(1, reply.Expect(200).Number("periods[0].decision.allocations[0].reserveUp"), 1e-3);
    }
}
