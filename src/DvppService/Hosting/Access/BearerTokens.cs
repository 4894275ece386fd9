using System.Security.Claims;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.IdentityModel.Tokens;

namespace DvppService.Hosting;

/// <summary>JWT bearer tokens. Nothing here is loaded unless an issuer is configured.</summary>
internal static class BearerTokens
{
    private static readonly string[] UsualPermissionClaims = ["scope", "scp", "roles", "role", "permissions"];
    private static readonly TimeSpan ClockSkew = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan IssuerTimeout = TimeSpan.FromSeconds(10);

    public static void Add(IServiceCollection services, TokenSettings settings)
    {
        var keys = string.IsNullOrEmpty(settings.KeysFile) ? null : ReadKeys(settings.KeysFile);
        services.AddAuthentication().AddJwtBearer(options =>
        {
            options.Authority = settings.Authority;
            options.RequireHttpsMetadata = settings.Authority?.StartsWith("http:", StringComparison.OrdinalIgnoreCase) != true;
            options.BackchannelTimeout = IssuerTimeout;
            options.MapInboundClaims = false;
            options.TokenValidationParameters = new TokenValidationParameters
            {
                ValidAudience = settings.Audience,
                ValidIssuer = settings.Issuer,
                IssuerSigningKeys = keys,
                ClockSkew = ClockSkew,
            };
        });

        // Authentication brings data protection, which would write a key ring at start. There are no cookies to protect.
        var keyRing = typeof(DataProtectionOptions).Assembly;
        services
            .Where(service => service.ServiceType == typeof(IHostedService) && service.ImplementationType?.Assembly == keyRing)
            .ToList()
            .ForEach(service => services.Remove(service));
    }

    /// <summary>The caller that a valid token names, or null.</summary>
    public static async Task<ClaimsPrincipal?> IdentifyAsync(HttpContext context, TokenSettings settings)
    {
        var result = await context.AuthenticateAsync(JwtBearerDefaults.AuthenticationScheme);
        if (result is not { Succeeded: true, Principal: var token })
        {
            return null;
        }

        var claimNames = string.IsNullOrEmpty(settings.PermissionClaim) ? UsualPermissionClaims : [settings.PermissionClaim];
        var held =
            token.Claims.Where(claim => claimNames.Contains(claim.Type)).SelectMany(claim => claim.Value.Split(' ')).ToList();
        var subject =
            token.FindFirstValue("sub") ?? token.FindFirstValue("client_id") ?? token.FindFirstValue("azp") ?? "unnamed";
        return Callers.Create($"token:{subject}", Permissions.All.Where(name => held.Contains(settings.PermissionPrefix + name)));
    }

    private static IList<SecurityKey> ReadKeys(string path)
    {
        try
        {
            var text = File.ReadAllText(path).Trim();
            var keys = text.StartsWith('{') ? new JsonWebKeySet(text).GetSigningKeys() : [ReadPem(text)];
            return keys.Count > 0 ? keys : throw new CryptographicException("It holds no signing key.");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new SettingsException($"{TokenSettings.Section}:KeysFile cannot be read. {exception.Message}");
        }
        catch (Exception exception) when (exception is ArgumentException or CryptographicException)
        {
            throw new SettingsException(
                $"{TokenSettings.Section}:KeysFile must hold a JSON Web Key Set, or a certificate or public key in PEM.");
        }
    }

    private static SecurityKey ReadPem(string text)
    {
        var pem = PemEncoding.Find(text);
        var data = Convert.FromBase64String(text[pem.Base64Data]);
        var key = text[pem.Label] == "CERTIFICATE"
            ? X509CertificateLoader.LoadCertificate(data).PublicKey
            : PublicKey.CreateFromSubjectPublicKeyInfo(data, out _);
        return key.GetRSAPublicKey() is { } rsa
            ? new RsaSecurityKey(rsa)
            : new ECDsaSecurityKey(key.GetECDsaPublicKey() ?? throw new CryptographicException("Neither RSA nor EC."));
    }
}
