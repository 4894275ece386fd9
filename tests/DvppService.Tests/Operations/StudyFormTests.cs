using System.Net.Http.Headers;
using System.Text;

namespace DvppService.Tests.Operations;

public sealed class StudyFormTests
{
    private const string Header = "id,inertiaCost,dampingCost,headroomUp,headroomDown,maxInertia,maxDamping";

    private static string Basis => Bodies.Paper().Without("resources").Without("forecast").ToJsonString();

    private static string Fleet => File.ReadAllText(Repository.PathOf("examples/fleet.csv"));

    private static string Forecast => File.ReadAllText(Repository.PathOf("examples/forecast.csv"));

    [Fact]
    public async Task Files_beside_a_study_give_the_answer_of_the_whole_study()
    {
        var whole = await TestHost.Client.PostJsonAsync("/v1/decisions", Bodies.Paper());

        var inParts = await PostAsync(("study", Basis), ("fleet", Fleet), ("forecast", Forecast));

        Assert.Equal(whole.Expect(200).ToJsonString(), inParts.Expect(200).ToJsonString());
    }

    [Fact]
    public async Task A_forecast_file_without_a_window_takes_the_studys()
    {
        var study = Bodies.Paper().WithJson("forecast", """{"windowS": 30}""").ToJsonString();

        var decision = (await PostAsync(("study", study), ("forecast", "power\n0\n-0.1\n"))).Expect(200);

        Assert.InRange(decision.Number("worstCase.nadir.timesS[1]"), 30, 60);
    }

    [Fact]
    public async Task A_faulty_value_in_a_file_is_named_by_its_path_and_its_line()
    {
        var reply = await PostAsync(
            ("study", Basis), ("fleet", $"{Header}\na,1,1,1,1,30,30\n\nb,1,1,-1,1,30,30\n"), ("forecast", Forecast));

        Assert.StartsWith(
            "Line 4 of the fleet file: Must not be negative", reply.FaultAt("resources[1].headroomUp"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Both_unreadable_files_are_reported_at_once()
    {
        var reply = await PostAsync(("study", Basis), ("fleet", $"{Header}\na,1,1,lots,1,30,30\n"), ("forecast", ""));

        Assert.Equal(["fleet", "forecast"], reply.FaultyPaths);
        Assert.Contains("Line 2", reply.FaultAt("fleet"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_column_that_is_passed_over_is_a_warning()
    {
        var reply = await PostAsync(("study", Basis), ("fleet", $"{Header},owner\na,1,1,1,1,30,30,7\n"), ("forecast", Forecast));

        Assert.Contains("unusedColumns", reply.Expect(200).WarningCodes());
    }

    [Theory]
    [InlineData("fleets", "fleets")]
    [InlineData("study", "study")]
    public async Task An_unknown_or_repeated_part_is_refused(string name, string faulty) =>
        Assert.Equal([faulty], (await PostAsync(("study", Basis), (name, Fleet))).FaultyPaths);

    [Theory]
    [InlineData("multipart/form-data")]
    [InlineData("multipart/form-data; boundary=x")]
    public async Task A_broken_form_is_the_senders_fault(string contentType)
    {
        using var body = new StringContent(
            "--x\r\nContent-Disposition: form-data; name=study\r\n\r\n{", MediaTypeHeaderValue.Parse(contentType));

        Assert.Equal(["$"], (await Reply.OfAsync(TestHost.Client.PostAsync("/v1/decisions", body))).FaultyPaths);
    }

    private static async Task<Reply> PostAsync(params (string Name, string Text)[] files)
    {
        using var form = new MultipartFormDataContent();
        foreach (var (name, text) in files)
        {
            form.Add(new ByteArrayContent(Encoding.UTF8.GetBytes(text)), name, $"{name}.txt");
        }

        return await Reply.OfAsync(TestHost.Client.PostAsync("/v1/decisions", form));
    }
}
