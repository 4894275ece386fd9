using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using DvppService.Requests;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace DvppService.OpenApi;

/// <summary>
/// Applies each route's own descriptions, then adds the problems and the credentials that follow from its kind.
/// </summary>
internal sealed class RouteFilter : IOperationFilter
{
    public const string ApiKeyScheme = "apiKey";
    public const string BearerScheme = "bearer";

    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        var metadata = context.ApiDescription.ActionDescriptor.EndpointMetadata;
        foreach (var description in metadata.OfType<RouteDescription>())
        {
            description.Edit(operation, context);
        }

        if (operation.RequestBody is not null)
        {
            Array.ForEach([400, 413, 415], status => AddProblem(operation, context, status));
        }

        if (operation.RequestBody?.Content is { Count: > 1 } bodies && bodies.TryGetValue(FormParts.MediaType, out var form))
        {
            // The meaning is the same, but NSwag's client would otherwise send the form in place of the other body.
            form.Schema = new OpenApiSchema { Type = JsonSchemaType.Object, AllOf = [form.Schema!] };
        }

        if (!metadata.OfType<IAllowAnonymous>().Any())
        {
            Array.ForEach([401, 403, 429, 503], status => AddProblem(operation, context, status));
            operation.Security =
            [
                new() { [new OpenApiSecuritySchemeReference(ApiKeyScheme, context.Document)] = [] },
                new() { [new OpenApiSecuritySchemeReference(BearerScheme, context.Document)] = [] },
            ];
        }

        var responses = operation.Responses?.OrderBy(response => response.Key, StringComparer.Ordinal).ToList() ?? [];
        operation.Responses = [];
        responses.ForEach(response => operation.Responses.Add(response.Key, response.Value));
    }

    public static void AddProblem(OpenApiOperation operation, OperationFilterContext context, int status) =>
        (operation.Responses ??= [])[status.ToString(CultureInfo.InvariantCulture)] = new OpenApiResponse
        {
            Description = Meaning(status),
            Content = new Dictionary<string, OpenApiMediaType>
            {
                [Problem.MediaType] = new() { Schema = context.SchemaOf(typeof(Problem)), Example = Example(status) },
            },
        };

    /// <summary>Without one, Swagger UI makes up a page-long example for each status.</summary>
    private static JsonNode? Example(int status) => JsonSerializer.SerializeToNode(
        status == StatusCodes.Status400BadRequest
            ? Problem.Invalid("limits.nadirHz", "800 looks like millihertz. Give it in Hz: 0.8.")
            : Problem.Of(status, "", "") with { Title = ReasonPhrases.GetReasonPhrase(status), Code = null, Detail = null },
        ApiJson.Options);

    private static string Meaning(int status) => status switch
    {
        400 => "The request is faulty. `errors` lists each faulty field by its JSON path.",
        401 => "Credentials are missing or wrong.",
        403 => "The caller lacks this route's permission.",
        404 => "There is nothing by that id.",
        406 => "Accept allows none of this route's formats.",
        413 => "A size limit is passed. `detail` names it.",
        415 => "This route does not take that Content-Type.",
        422 => "The request is well formed and has no answer. `detail` says why.",
        429 => "The caller's rate limit is passed. Retry-After says when to try again.",
        503 => "The service cannot answer now, or the computation ran out of time. Retry-After says when to try again.",
        _ => $"{ReasonPhrases.GetReasonPhrase(status)}.",
    };
}
