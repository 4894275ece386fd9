using System.Security.Claims;

namespace DvppService.Hosting;

/// <summary>Finds out who is calling. Whether they may is left to the route's policy.</summary>
internal sealed class CallerMiddleware(RequestDelegate next, AccessRules rules)
{
    public async Task InvokeAsync(HttpContext context)
    {
        context.User = await IdentifyAsync(context) ?? new ClaimsPrincipal(new ClaimsIdentity());
        await next(context);
    }

    private async ValueTask<ClaimsPrincipal?> IdentifyAsync(HttpContext context)
    {
        if (!rules.NeedsCredentials)
        {
            if (rules.IsLoopbackOnly)
            {
                LoopbackGuard.CheckRequest(context);
            }

            LoopbackGuard.CheckOrigin(context.Request);
            return Callers.Create(rules.IsOpen ? Callers.AnonymousName : "local", Permissions.All);
        }

        if (OfferedKey(context.Request) is { } offered && ApiKey.Find(rules.Keys, offered) is { } key)
        {
            return Callers.Create($"key:{key.Name}", key.Granted);
        }

        return rules.Tokens is { } tokens ? await BearerTokens.IdentifyAsync(context, tokens) : null;
    }

    // Many scrapers of metrics can send a bearer token and no other header, so a key is taken there too.
    private static string? OfferedKey(HttpRequest request)
    {
        const string Bearer = "Bearer ";
        var authorization = request.Headers.Authorization.ToString();
        return (string?)request.Headers[Permissions.ApiKeyHeader]
            ?? (authorization.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase) ? authorization[Bearer.Length..] : null);
    }
}
