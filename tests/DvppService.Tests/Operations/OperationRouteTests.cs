using System.Text;
using System.Xml.Linq;

namespace DvppService.Tests.Operations;

public sealed class OperationRouteTests
{
    private const string Route = "/v1/decisions";

    [Theory]
    [InlineData("", null, "application/json")]
    [InlineData("", "*/*", "application/json")]
    [InlineData("", "text/html,application/xml;q=0.9,*/*;q=0.8", "application/json")]
    [InlineData("", "image/svg+xml", "image/svg+xml")]
    [InlineData("", "image/svg+xml, */*", "image/svg+xml")]
    [InlineData("", "application/json;q=0.2, text/*", "text/csv")]
    [InlineData("?format=SVG", "application/json", "image/svg+xml")]
    public async Task The_format_follows_the_parameter_or_else_accept(string query, string? accept, string mediaType) =>
        Assert.Equal(mediaType, (await TestHost.Client.PostJsonAsync(Route + query, Bodies.Paper(), accept)).MediaType);

    [Fact]
    public async Task A_format_that_is_not_on_offer_is_refused_with_those_that_are()
    {
        var byName = await TestHost.Client.PostJsonAsync($"{Route}?format=png", Bodies.Paper());
        var byAccept = await TestHost.Client.PostJsonAsync(Route, Bodies.Paper(), "image/png");

        Assert.Contains("json, svg or csv", byName.FaultAt("format"), StringComparison.Ordinal);
        Assert.Contains("image/svg+xml", byAccept.Expect(406).Text("detail"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_field_of_the_study_in_the_query_is_refused_and_not_ignored() =>
        Assert.Equal(["policy"], (await TestHost.Client.PostJsonAsync($"{Route}?policy=anySubset", Bodies.Paper())).FaultyPaths);

    [Fact]
    public async Task A_refusal_is_problem_details_whatever_format_was_asked_for() =>
        (await TestHost.Client.PostJsonAsync($"{Route}?format=svg", Bodies.Paper().With("policy", "anySubset"))).Expect(422);

    [Fact]
    public async Task A_resources_name_stays_text_in_the_chart_and_in_a_spreadsheet()
    {
        var study = Bodies.Paper().With("resources[0].id", "=<b>&1");

        var chart = XDocument.Parse((await TestHost.Client.PostJsonAsync($"{Route}?format=svg", study)).Text);
        var rows = (await TestHost.Client.PostJsonAsync($"{Route}?format=csv", study)).Text.Split(
            "\r\n", StringSplitOptions.RemoveEmptyEntries);

        Assert.Contains(chart.Descendants(), element => element.Value == "=<b>&1");
        Assert.Equal(7, rows.Length);
        Assert.StartsWith("'=<b>&1,perUnit,", rows[1], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_spreadsheet_comes_with_its_warnings_in_a_header()
    {
        using var body = new StringContent(Bodies.Paper().ToJsonString(), Encoding.UTF8, "application/json");

        using var response = await TestHost.Client.PostAsync($"{Route}?format=csv", body);

        Assert.Equal(["subsetBreach"], response.Headers.GetValues("Dvpp-Warnings"));
    }

    [Fact]
    public async Task A_body_with_a_byte_order_mark_and_no_content_type_works()
    {
        using var body = new ByteArrayContent(
            [.. Encoding.UTF8.GetPreamble(), .. Encoding.UTF8.GetBytes(Bodies.Paper().ToJsonString())]);

        Assert.Equal(
            19.8552,
            (await Reply.OfAsync(TestHost.Client.PostAsync(Route, body))).Expect(200).Number("requirement.inertia"),
            1e-3);
    }

    [Fact]
    public async Task Another_content_type_is_told_which_header_to_send()
    {
        using var body = new StringContent(Bodies.Paper().ToJsonString(), Encoding.UTF8, "application/x-www-form-urlencoded");

        var problem = (await Reply.OfAsync(TestHost.Client.PostAsync(Route, body))).Expect(415);

        Assert.Contains("Content-Type: application/json", problem.Text("detail"), StringComparison.Ordinal);
    }
}
