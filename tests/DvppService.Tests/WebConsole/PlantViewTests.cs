using System.Net.Http.Json;
using System.Text.Json.Nodes;
using DvppService.Hosting;
using DvppService.Tests.Hosting;
using static Microsoft.Playwright.Assertions;

namespace DvppService.Tests.WebConsole;

[Collection(BrowserRig.Collection)]
public sealed class PlantViewTests(BrowserRig rig)
{
    private const string Key = "made-up-key-for-the-desk";
    private const string Plant = "/v1/plants/north";
    private const string Image = "<img src=x onerror=alert(1)>";

    [Fact]
    public async Task With_a_key_that_it_does_not_store_it_follows_a_plant_and_withdraws_a_status_it_cannot_renew()
    {
        var browser = await rig.BrowserAsync();
        await using var service = await ServiceProcess.StartAsync(
            $"--Dvpp:Access:ApiKeys:desk:Key={Key}", "--Dvpp:Access:ApiKeys:desk:Permissions=read,compute,manage");
        service.Client.DefaultRequestHeaders.Add(Permissions.ApiKeyHeader, Key);
        await CreatePlantAsync(service.Client);

        await using var tab = await Tab.OpenAsync(browser, service.Client, width: 360);
        var key = tab.Page.GetByLabel("API key or bearer token");
        await key.FillAsync("not-the-key-of-this-service");
        await key.PressAsync("Enter");
        await Expect(tab["dialog[open]"]).ToContainTextAsync("did not accept");
        await key.FillAsync(Key);
        await key.PressAsync("Enter");
        await tab.ExpectVerdictAsync("inertia 19.86 s");
        Assert.Equal("""{"cookies":[],"origins":[]}""", await tab.Page.Context.StorageStateAsync());
        Assert.Equal(0, await tab.Page.EvaluateAsync<int>("sessionStorage.length"));

        await tab["#plants-link"].ClickAsync();
        await tab.ExpectVerdictAsync("Secure: the standing decision holds.");
        await Expect(tab["#history tbody tr"]).ToContainTextAsync(["key:desk"]);

        var measurement = new { at = DateTimeOffset.UtcNow, resources = new[] { new { id = Image, offline = true } } };
        (await service.Client.PostAsJsonAsync($"{Plant}/measurements", measurement, TestContext.Current.CancellationToken))
            .EnsureSuccessStatusCode();
        await tab.ExpectVerdictAsync("Not secure: the standing decision does not hold.");
        await Expect(tab["#reasons"]).ToContainTextAsync(Image);
        Assert.Equal(360, await tab.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));

        // As when a token expires: the old status must not stand behind the question.
        await tab.Page.RouteAsync("**/status", route =>
            route.FulfillAsync(new() { Status = 401, ContentType = "application/problem+json", Body = "{}" }));
        await Expect(tab["dialog[open]"]).ToBeVisibleAsync();
        await Expect(tab["#plant-verdict"]).ToHaveTextAsync("Status unknown.");
        await Expect(tab["#plant-summary"]).ToBeEmptyAsync();
        await tab.Page.RouteAsync("**/status", route => route.AbortAsync());
        await key.FillAsync(Key);
        await key.PressAsync("Enter");
        await tab.ExpectVerdictAsync("The service did not answer.");

        await tab.Button("Open the input of decision 1 as the study").ClickAsync();
        await Expect(tab.Field("resources[0].id")).ToHaveValueAsync(Image);
    }

    private static async Task CreatePlantAsync(HttpClient client)
    {
        var forecast = JsonNode.Parse("""{"windowS":3600,"disturbances":[{"power":-0.25}]}""")!.AsObject().With("start", DateTimeOffset.UtcNow);
        var plant = Bodies.Paper().Without("forecast").With("resources[0].id", Image).With("resources[0].inertiaCost", 0.1)
            .With("resources[0].dampingCost", 0.1);
        (await client.PutAsJsonAsync(Plant, plant)).EnsureSuccessStatusCode();
        (await client.PutAsJsonAsync($"{Plant}/forecast", forecast)).EnsureSuccessStatusCode();
        (await client.PostAsync($"{Plant}/decisions", null)).EnsureSuccessStatusCode();
    }
}
