using System.Text.Json.Nodes;
using DvppService.Tests.Charts;

namespace DvppService.Tests.Analysis;

public sealed class AssessmentTests
{
    private const string Route = "assessments";

    [Theory]
    [InlineData(19.86, 10.68, 0.30308, 0.54962, 0.44974, true)]
    [InlineData(14, 10.68, 0.37708, 0.56773, 0.44974, false)]
    [InlineData(10, 8, 0.45250, 0.69289, 0.51, false)]
    [InlineData(16.05, 0, 0.34786, 1.24635, 0.85, false)]
    public async Task The_papers_settings_have_their_known_worst_cases_in_both_unit_systems(
        double inertia, double damping, double rocof, double nadir, double settled, bool secure)
    {
        foreach (var body in new[] { Bodies.Paper().Set(inertia, damping), Cases.PhysicalPaper().Set(
            200 * inertia, 4 * damping) })
        {
            var answer = await body.AnswerAsync(Route);

            Assert.Equal(secure, answer.Flag("secure"));
            Assert.Equal(body.Text("units"), answer.Text("units"));
            Assert.Equal(rocof, answer.Number("worstCase.rocof.value"), Cases.Known);
            Assert.Equal(nadir, answer.Number("worstCase.nadir.value"), Cases.Known);
            Assert.Equal(settled, answer.Number("worstCase.steadyState.value"), Cases.Known);
        }
    }

    [Fact]
    public async Task The_papers_answer_is_not_secure_once_disturbances_may_stay_away()
    {
        var answer = await Bodies.Paper().With("policy", "anySubset").Set(19.86, 10.68).AnswerAsync(Route);

        Assert.False(answer.Flag("secure"));
        Assert.Equal(1.13138, answer.Number("worstCase.nadir.value"), Cases.Known);
        Assert.Equal(0.5314, answer.Number("risk.breachProbability"), 1e-4);
        Assert.Contains("1.131 Hz, against a limit of 0.55 Hz", answer.Text("verdict"));
    }

    [Theory]
    [InlineData(0.54, true)]
    [InlineData(0.53, false)]
    public async Task Under_a_risk_policy_the_verdict_turns_at_the_breach_probability(double accepted, bool secure)
    {
        var answer = await Cases.NoFleet().With("policy", "riskBased").With("acceptedRisk", accepted).Set(19.86, 10.68)
            .AnswerAsync(Route);

        Assert.Equal(secure, answer.Flag("secure"));
    }

    [Fact]
    public async Task A_total_that_the_fleet_cannot_deliver_is_not_secure_although_the_frequency_would_hold()
    {
        var answer = await Bodies.Paper().Set(35, 35).AnswerAsync(Route);

        Assert.True(answer.Flag("frequencySecure"));
        Assert.False(answer.Flag("deliverable"));
        Assert.False(answer.Flag("secure"));
        Assert.NotEmpty(answer.List("blockers"));
        Assert.True((await Cases.NoFleet().Set(35, 35).AnswerAsync(Route)).Flag("secure"));
    }

    [Fact]
    public async Task Each_resource_that_would_pass_its_headroom_is_named()
    {
        var body = Bodies.Paper().EqualShares(3.31, 1.78);
        var answer = await body.AnswerAsync(Route);

        // Each takes a sixth of the plant's peak, which is at least that of the paper's own worst timing.
        var steps = new double[] { 60, 60, 180, 180, 240 }.Zip(Cases.PaperPowers).ToList();
        var model = new Integrator(body, 19.86, 10.68);
        var peak = Integrator.Times(0, 400).Max(time => model.Power(steps, time, 3.31, 1.78));
        Assert.Equal(peak, answer.Number("allocations[0].reserveUp"), 1e-6);
        Assert.Equal(["ibr-3", "ibr-4", "ibr-6"], answer.Ids("overloaded"));
        Assert.Equal(
            ["ibr-3", "ibr-4", "ibr-6"], answer.List("blockers").Select(blocker => blocker.Text("resourceId")).Distinct());
        Assert.True(answer.Flag("frequencySecure"));
        Assert.False(answer.Flag("secure"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_decisions_own_shares_are_secure_and_a_little_more_on_a_full_resource_is_not(bool physical)
    {
        var body = physical ? Cases.PhysicalPaper() : Bodies.Paper();
        var shares = (await body.AnswerAsync("decisions")).List("allocations");
        body.With("settings", new JsonArray([.. shares.Reverse().Select(share =>
            new JsonObject { ["id"] = share.Text("id"), ["inertia"] = share.Number("inertia"), ["damping"] = share.Number(
                "damping") })]));

        Assert.True((await body.AnswerAsync(Route)).Flag("secure"));
        var raised = await body.With("settings[3].damping", 1.01 * body.Number("settings[3].damping")).AnswerAsync(Route);
        Assert.Equal(["ibr-3"], raised.Ids("overloaded"));
        Assert.False(raised.Flag("secure"));
    }

    [Fact]
    public async Task A_share_outside_its_bounds_is_named_and_not_secure()
    {
        var body = Bodies.Paper().EqualShares(4, 2).With("resources[1].maxInertia", 3);
        body.List("resources").ToList().ForEach(resource => resource.AsObject().With("headroomUp", 1).With("headroomDown", 1));

        var answer = await body.AnswerAsync(Route);

        Assert.Equal(["ibr-2"], answer.Ids("outOfBounds"));
        Assert.Empty(answer.List("overloaded"));
        Assert.False(answer.Flag("secure"));
        Assert.Contains("'ibr-2'", answer.Text("verdict"));
    }

    [Fact]
    public async Task A_setting_that_leaves_the_frequency_drifting_is_an_answer_and_has_a_picture()
    {
        var body = Bodies.Paper().With("grid.damping", 0).With("grid.governorGain", 0).Set(5, 0);

        var answer = await body.AnswerAsync(Route);

        Assert.False(answer.Flag("secure") || answer.Flag("stable"));
        Assert.True(answer.Flag("worstCase.nadir.unbounded"));
        Assert.Contains("unbounded", new Picture((await body.PostAsync($"{Route}?format=svg")).Text).Texts);
    }

    [Fact]
    public async Task Every_fault_in_the_settings_is_named_by_its_path()
    {
        var body = Bodies.Paper().EqualShares(3, 2).With("settings[0].id", "ibr-7").With("settings[1].id", "ibr-1")
            .With("settings[2].damping", -1);

        var reply = await body.PostAsync(Route);

        Assert.Contains("No resource has the id 'ibr-7'", reply.FaultAt("settings[0].id"));
        Assert.Contains("negative", reply.FaultAt("settings[2].damping"));
        Assert.Contains("settings[1]", reply.FaultAt("settings[5].id"));
        Assert.Contains("'ibr-5', 'ibr-6'", reply.FaultAt("settings"));
        Assert.Contains("required", (await Bodies.Paper().PostAsync(Route)).FaultAt("setting"));
        Assert.Contains("not both", (await Bodies.Paper().EqualShares(3, 2).Set(1, 1).PostAsync(Route)).FaultAt("setting"));
        Assert.Contains("resources", (await Cases.NoFleet().WithJson("settings", "[]").PostAsync(Route)).FaultAt("settings"));
    }
}
