using System.Diagnostics;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Options;

namespace DvppService.Hosting;

/// <summary>
/// Writes every problem as JSON with a code and a trace id. The framework's own writer stands aside when the caller asked
/// for SVG or CSV, which would leave those errors bare.
/// </summary>
internal sealed class ProblemWriter(IOptions<JsonOptions> json) : IProblemDetailsWriter
{
    public bool CanWrite(ProblemDetailsContext context) => true;

    public ValueTask WriteAsync(ProblemDetailsContext context)
    {
        var (http, problem) = (context.HttpContext, context.ProblemDetails);
        var status = problem.Status ??= http.Response.StatusCode;
        var phrase = ReasonPhrases.GetReasonPhrase(status);
        problem.Type ??= "about:blank";
        problem.Title ??= phrase;

        var shape = json.Value.SerializerOptions.GetTypeInfo(problem.GetType());
        Supply("code", JsonNamingPolicy.CamelCase.ConvertName(phrase.Replace(" ", "", StringComparison.Ordinal)));
        Supply("traceId", Activity.Current?.TraceId.ToString() ?? http.TraceIdentifier);
        return new ValueTask(http.Response.WriteAsJsonAsync(problem, shape, "application/problem+json"));

        // A derived problem may declare the member itself, and it must not be written twice.
        void Supply(string name, string value)
        {
            if (shape.Properties.FirstOrDefault(property => property.Name == name) is not { } declared)
            {
                problem.Extensions.TryAdd(name, value);
            }
            else if (declared.Get?.Invoke(problem) is null)
            {
                declared.Set?.Invoke(problem, value);
            }
        }
    }
}
