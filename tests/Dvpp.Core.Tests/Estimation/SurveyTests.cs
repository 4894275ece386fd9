namespace Dvpp.Core.Tests.Estimation;

/// <summary>A few events of each kind by default. DVPP_SURVEY_CASES raises that, as for docs/estimates.md.</summary>
public class SurveyTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("second order, 10/s")]
    [InlineData("second order, 50/s")]
    [InlineData("second order, 10/s, 0.1 Hz")]
    [InlineData("second order, 50/s, 0.1 Hz")]
    public void Inertia_is_within_three_percent_and_the_intervals_hold_the_truth(string kind)
    {
        var survey = Run(kind, 5);
        Assert.InRange(survey.Within(0.03), 0.95, 1);
        Assert.All(survey.Coverage(), share => Assert.InRange(share, survey.LeastShare(0.95), 1));
    }

    [Theory]
    [InlineData("second order, 1/s")]
    [InlineData("two lags and reheat")]
    [InlineData("water turbine")]
    [InlineData("deadband")]
    [InlineData("swing between areas")]
    [InlineData("changing load")]
    [InlineData("filtered, 0.2 mHz of noise")]
    [InlineData("all of these, 50/s")]
    public void Inertia_of_a_harder_grid_is_seldom_overstated_by_much(string kind)
    {
        var survey = Run(kind, 2);
        Assert.InRange(survey.Answered, survey.LeastShare(0.9), 1);
        Assert.InRange(survey.InertiaErrors[^(1 + (survey.InertiaErrors.Count / 20))], -0.1, 0.08);
        Assert.InRange(survey.Within(0.1), survey.LeastShare(0.85), 1);
        Assert.InRange(survey.Unsafe(), 0, 0.05);
    }

    private Survey Run(string kind, int usualCases)
    {
        var survey = new Survey(kind, Survey.CasesOr(usualCases));
        output.WriteLine($"{kind} | {survey}");
        return survey;
    }
}
