using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;
using DvppService.Tests.Hosting;

namespace DvppService.Tests.Plants;

/// <summary>Dispatch, listening to a plant's events through the framework's own parser.</summary>
internal sealed class Listener(HttpResponseMessage response, IAsyncEnumerator<SseItem<string>> events) : IDisposable
{
    public static async Task<Listener> OpenAsync(TestPlant plant, string? lastEventId = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"/v1/plants/{plant.Id}/events");
        if (lastEventId is not null)
        {
            request.Headers.Add("Last-Event-ID", lastEventId);
        }

        var response = await plant.Client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        Assert.Equal("text/event-stream", response.Content.Headers.ContentType?.MediaType);
        return new(response, SseParser.Create(await response.Content.ReadAsStreamAsync()).EnumerateAsync().GetAsyncEnumerator());
    }

    /// <summary>The next event in short: a status's verdict, or a record's outcome and number.</summary>
    public async Task<string> NextAsync()
    {
        Assert.True(await events.MoveNextAsync().AsTask().WaitAsync(Patience.Long), "The stream ended.");
        var data = JsonNode.Parse(events.Current.Data)!;
        if (events.Current.EventType == "status")
        {
            return TestPlant.Verdict(data);
        }

        Assert.Equal(("decision", data["number"]!.ToJsonString()), (events.Current.EventType, events.Current.EventId));
        return $"{data.Text("outcome")} {events.Current.EventId}";
    }

    /// <summary>A status and a record that are written within one poll may be told in either order.</summary>
    public async Task ExpectInAnyOrderAsync(params string[] expected)
    {
        List<string> heard = [];
        foreach (var _ in expected)
        {
            heard.Add(await NextAsync());
        }

        Assert.Equal(expected.Order(), heard.Order());
    }

    public void Dispose() => response.Dispose();
}
