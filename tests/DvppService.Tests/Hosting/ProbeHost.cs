using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using DvppService.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Serilog.Core;

namespace DvppService.Tests.Hosting;

/// <summary>The hosting pipeline on a real loopback port, around routes that a test brings in place of the product's.</summary>
internal sealed class ProbeHost(WebApplication app, LogRecorder logs) : IAsyncDisposable
{
    public const string Key = "made-up-key-0123456789";

    public HttpClient Client { get; } =
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };

    public IServiceProvider Services => app.Services;

    public LogRecorder Logs => logs;

    public static string[] KeyNamed(string name, string permissions, string key = Key) =>
        [$"--Dvpp:Access:ApiKeys:{name}:Key={key}", $"--Dvpp:Access:ApiKeys:{name}:Permissions={permissions}"];

    /// <summary>
    /// Every host has GET /read, /compute and /manage, which need that permission and answer with the caller's name.
    /// </summary>
    public static async Task<ProbeHost> StartAsync(string[] settings, Action<WebApplication>? map = null)
    {
        var builder = HostingFeature.CreateBuilder(["--urls=http://127.0.0.1:0", "--Dvpp:Logs:Level=Fatal", .. settings]);
        var logs = new LogRecorder();
        builder.Services.AddSingleton<ILogEventSink>(logs);
        var app = builder.Build();
        try
        {
            app.UseHosting();
            foreach (var permission in Permissions.All)
            {
                app.MapGet($"/{permission}", (HttpContext context) => context.CallerName()).RequireAuthorization(permission);
            }

            map?.Invoke(app);
            await app.StartAsync();
            return new ProbeHost(app, logs);
        }
        catch
        {
            await app.DisposeAsync();
            throw;
        }
    }

    public static async Task<string> RefusalToStartAsync(params string[] settings) =>
        (await Assert.ThrowsAsync<SettingsException>(() => StartAsync(settings))).Message;

    /// <summary>Checks what every error must be, and returns the problem.</summary>
    public static async Task<JsonNode> ProblemAsync(HttpResponseMessage response, HttpStatusCode status, string code)
    {
        Assert.Equal(status, response.StatusCode);
        Assert.Equal("application/problem+json", response.Content.Headers.ContentType?.MediaType);
        var problem = (await response.Content.ReadFromJsonAsync<JsonNode>())!;
        Assert.Equal((int)status, (int?)problem["status"]);
        Assert.Equal(code, (string?)problem["code"]);
        Assert.Matches("^[0-9a-f]{32}$", (string?)problem["traceId"]);
        return problem;
    }

    public async Task<HttpResponseMessage> GetAsync(string path, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path);
        foreach (var (name, value) in headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        return await Client.SendAsync(request);
    }

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await app.StopAsync();
        await app.DisposeAsync();
    }
}
