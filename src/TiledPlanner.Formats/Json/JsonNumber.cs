using System.Buffers.Binary;
using System.Buffers.Text;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace TiledPlanner.Formats.Json;

/// <summary>Spells numbers for JSON. A path has thousands, so rounded ones go through integer arithmetic, eight digits at a time.</summary>
internal static class JsonNumber
{
    /// <summary>The room that <see cref="Format"/> needs.</summary>
    public const int MaxBytes = 32;

    private const int WordDigits = 8;
    private const uint WordLimit = 100_000_000;
    private const ulong AsciiZeros = 0x3030_3030_3030_3030;

    private static ReadOnlySpan<uint> PowersOfTen =>
        [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, WordLimit, 10 * WordLimit];

    /// <summary>Writes a number, or null for one that is not finite, and returns its length.</summary>
    /// <param name="decimals">The most to write, up to 9. Without a limit, the number reads back exactly.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Format(Span<byte> text, double value, int? decimals) =>
        decimals is not { } places || !(Math.Abs(value) < 1e9) ? FormatExactly(text, value)
        : double.ConvertToIntegerNative<int>(value) is >= 0 and var whole && whole == value ? FormatWhole(text, (uint)whole)
        : FormatRounded(text, value, places);

    private static int FormatRounded(Span<byte> text, double value, int places)
    {
        var scale = PowersOfTen[places];
        var (whole, fraction) = Math.DivRem((ulong)double.ConvertToIntegerNative<long>(Math.Round(Math.Abs(value) * scale)), scale);
        text[0] = (byte)'-';
        var length = value < 0 && (whole | fraction) != 0 ? 1 : 0;
        length += FormatWhole(text[length..], (uint)whole);
        if (fraction == 0)
        {
            return length;
        }

        var (tenths, rest) = Math.DivRem((uint)fraction * PowersOfTen[1 + WordDigits - places], WordLimit);
        var digits = DigitsOf(rest);
        (text[length], text[length + 1]) = ((byte)'.', (byte)('0' + tenths));
        BinaryPrimitives.WriteUInt64LittleEndian(text[(length + 2)..], digits | AsciiZeros);
        return length + 2 + WordDigits - (BitOperations.LeadingZeroCount(digits) >> 3);
    }

    private static int FormatWhole(Span<byte> text, uint number)
    {
        if (number >= WordLimit)
        {
            return FormatExactly(text, number);
        }

        // The last digit stays even if it is 0.
        var digits = DigitsOf(number);
        var zeros = BitOperations.TrailingZeroCount(digits | (1UL << 56)) >> 3;
        BinaryPrimitives.WriteUInt64LittleEndian(text, (digits | AsciiZeros) >> (8 * zeros));
        return WordDigits - zeros;
    }

    /// <summary>
    /// A byte for each of eight digits, the first in the lowest. It splits the number into fours, those into pairs and those into digits,
    /// dividing all parts of the word with one multiplication.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong DigitsOf(uint number)
    {
        var fours = (number / 10_000) | ((ulong)(number % 10_000) << 32);
        var hundreds = ((fours * 10_486) >> 20) & 0x0000_007F_0000_007F;
        var pairs = hundreds | ((fours - (100 * hundreds)) << 16);
        var tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
        return tens | ((pairs - (10 * tens)) << 8);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int FormatExactly(Span<byte> text, double value)
    {
        if (!double.IsFinite(value))
        {
            "null"u8.CopyTo(text);
            return 4;
        }

        Utf8Formatter.TryFormat(value, text, out var length);
        return length;
    }
}
