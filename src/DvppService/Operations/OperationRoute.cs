using DvppService.Hosting;
using DvppService.OpenApi;
using DvppService.Requests;

namespace DvppService.Operations;

/// <summary>Serves an operation over HTTP.</summary>
internal static class OperationRoute
{
    /// <summary>A POST route that needs the compute permission, described in OpenAPI with its formats and problems.</summary>
    public static RouteHandlerBuilder MapOperation<TRequest, TResponse>(
        this IEndpointRouteBuilder routes, string pattern, Operation<TRequest, TResponse> operation)
        where TResponse : class
    {
        var formats = operation.Formats();
        return routes.MapPost(pattern, AnswerAsync)
            .RequireAuthorization(Permissions.Compute)
            .WithJsonBody<TRequest>()
            .WithAnswer<TResponse>(formats)
            .WithProblems(StatusCodes.Status406NotAcceptable, StatusCodes.Status422UnprocessableEntity);

        async Task AnswerAsync(HttpContext http, EngineService engine)
        {
            http.Request.RefuseUnknownQuery(Format.Parameter);
            var format = Format.Negotiate(http.Request, formats);
            var request = await http.Request.ReadValidAsync(operation.Validator);
            var (result, text) = await engine.RenderAsync(operation, request, format, http.RequestAborted);
            var answer = !result.IsAnswered ? result.Problem
                : text is not null ? Results.Text(text, format.ContentType)
                : Results.Json(result.Answer, ApiJson.Options);
            await answer.ExecuteAsync(http);
        }
    }
}
