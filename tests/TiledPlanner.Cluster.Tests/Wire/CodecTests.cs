using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using TiledPlanner.Cluster.Ledgers;
using TiledPlanner.Cluster.Sharding;
using TiledPlanner.Cluster.Tests.Fixtures;
using TiledPlanner.Cluster.Wire;
using TiledPlanner.Core;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Cluster.Tests.Wire;

public class CodecTests
{
    private static readonly LoadsChanged Event = new(1, 2, 3, [4], [0.5], "feed", 6);

    public static TheoryData<Type> WireTypes => [.. Kinds<IMessage>(), .. Kinds<TileCall>(), .. Kinds<TileReply>()];

    [Theory]
    [MemberData(nameof(WireTypes))]
    public void Every_message_comes_back_as_it_was_sent(Type type)
    {
        var message = new Samples().Of(type) switch
        {
            TileCall call => new CallTiles("map", 0, null, default, [call], false),
            TileReply reply => new TilesReplied([reply]),
            var other => (IMessage)other,
        };

        var back = Codec.Decode(Codec.ManifestOf(message), Codec.Encode(message));

        Assert.Equal(Samples.Spelled(message), Samples.Spelled(back));
    }

    [Fact]
    public async Task Akka_gives_every_message_to_our_serializer_and_has_no_fallback()
    {
        var settings = ConfigurationFactory.ParseString("akka.loggers = []").WithFallback(AkkaSettings.Cluster());
        var system = ActorSystem.Create("test", settings);

        Assert.All(Kinds<IMessage>(), type => Assert.IsType<MessageSerializer>(system.Serialization.FindSerializerForType(type)));
        Assert.Throws<SerializationException>(() => system.Serialization.FindSerializerFor(new Version()));
        await system.Terminate();
    }

    [Fact]
    public void A_change_to_any_stored_byte_is_noticed()
    {
        foreach (var place in Enumerable.Range(0, Codec.Encode(Event).Length))
        {
            var bytes = Codec.Encode(Event);
            bytes[place] ^= 4;
            Assert.Equal(
                NodeErrors.StorageDamaged, Assert.Throws<PlannerUnavailableException>(() => Codec.Decode<LoadsChanged>(bytes)).Code);
        }
    }

    [Fact]
    public void A_record_from_a_newer_version_is_refused()
    {
        var bytes = Codec.Encode(Event);
        bytes[0]++;
        BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(^8), XxHash3.HashToUInt64(bytes.AsSpan(..^8)));

        Assert.Equal(NodeErrors.NewerFormat, Assert.Throws<BadInputException>(() => Codec.Decode<LoadsChanged>(bytes)).Code);
        Assert.Equal(NodeErrors.NewerFormat, Assert.Throws<BadInputException>(() => Codec.Decode("not-yet-invented", bytes)).Code);
    }

    private static IEnumerable<Type> Kinds<T>() =>
        typeof(T).Assembly.GetTypes().Where(type => type.IsAssignableTo(typeof(T)) && !type.IsAbstract);
}
