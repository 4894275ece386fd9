using System.Security.Claims;

namespace DvppService.Hosting;

/// <summary>A caller is a name and permissions, whichever way it proved who it is.</summary>
internal static class Callers
{
    public const string AnonymousName = "anonymous";

    private const string PermissionClaim = "dvpp:permission";

    public static ClaimsPrincipal Create(string name, IEnumerable<string> permissions) => new(new ClaimsIdentity(
        [new Claim(ClaimTypes.Name, name), .. permissions.Select(permission => new Claim(PermissionClaim, permission))], "dvpp"));

    /// <summary>"key:" and the key's name, "token:" and the token's subject, "local", or "anonymous".</summary>
    public static string CallerName(this HttpContext context) => context.User.Identity?.Name ?? AnonymousName;

    public static bool May(this ClaimsPrincipal caller, string permission) => caller.HasClaim(PermissionClaim, permission);
}
