using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using TiledPlanner.Cluster;
using TiledPlanner.Core;
using TiledPlanner.Core.Maps;
using TiledPlanner.Formats.Changes;
using TiledPlanner.Formats.Json;
using TiledPlanner.Server.Access;
using TiledPlanner.Server.Hosting;
using TiledPlanner.Server.Wire;

namespace TiledPlanner.Server.Api;

/// <summary>A map's loads, the changes of its stations and zones, and its history.</summary>
internal sealed class LoadEndpoints(MapFinder maps) : IEndpointGroup
{
    private const int DefaultPage = 100;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapPost(MapFinder.Path + "/loads", UpdateAsync).Allow(Roles.Feed).Queue(Lane.Update, HttpLimits.ListBytes);
        routes.MapPost(MapFinder.Path + "/changes", ChangeAsync).Allow(Roles.Feed).Queue(Lane.Update, HttpLimits.ListBytes);
        routes.MapGet(MapFinder.Path + "/loads", ReadAsync).Allow(Roles.Read | Roles.Feed).Queue(Lane.Lookup);
        routes.MapGet(MapFinder.Path + "/versions", ListVersionsAsync).Allow(Roles.Read | Roles.Feed).Queue(Lane.Lookup);
    }

    private async Task UpdateAsync(HttpContext context)
    {
        var map = await maps.OpenAsync(context);
        var update = LoadUpdateJson.Read(await context.ReadBodyAsync());
        context.ReplyJson(await map.UpdateLoadsAsync(update, context.RequestAborted), WireJson.Default.LoadReceipt);
    }

    private async Task ChangeAsync(HttpContext context)
    {
        var (map, body, warnings) = (await maps.OpenAsync(context), await context.ReadBodyAsync(), new List<string>());
        var origin = JsonText.Read(body, "change", json => LoadUpdateJson.WithOrigin(new UpdateOrigin(), json));
        var receipt = await map.ChangeAsync(Read, origin, context.RequestAborted);
        context.ReplyJson(receipt with { Warnings = warnings }, WireJson.Default.LoadReceipt);

        NetworkChange Read(Scenario now)
        {
            warnings.Clear();
            var change = JsonText.Read(body, "change", json => ChangeReader.Read(json, now, warnings.Add));
            return change.IsStatusOnly || AccessGuard.IsAdmin(context) ? change : throw new BadInputException(
                Problem.RoleForbidden,
                "The role feed may set only \"on_air\" and \"load\" of known stations. The rest needs the role admin.");
        }
    }

    private async Task ReadAsync(HttpContext context)
    {
        var map = await maps.OpenAsync(context, "version");

        // By default the newest acknowledged version, ready or not, so that a sender reads what it has just sent.
        var asked = context.Whole("version");
        var version = asked ?? (await map.DescribeAsync(context.RequestAborted)).Version;
        var loads = LoadsOfVersion.Of(await map.ReadStateAsync(version, context.RequestAborted));

        // The commands of earlier releases ask with both, and look up every station of the newest description in the answer.
        var isPinned = asked is not null && context.Text(MapFinder.MapId) is not null;
        context.ReplyJson(isPinned ? loads.WithAllOf(map.Newest.Map) : loads, WireJson.Default.LoadsOfVersion);
    }

    private async Task ListVersionsAsync(HttpContext context)
    {
        var map = await maps.OpenAsync(context, "before", "limit");
        var limit = (int)(context.Whole("limit", 1, HttpLimits.HistoryPage) ?? DefaultPage);
        context.ReplyJson(await map.ReadHistoryAsync(context.Whole("before"), limit, context.RequestAborted), WireJson.Default.HistoryPage);
    }
}
