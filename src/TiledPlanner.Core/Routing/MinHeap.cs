using System.Runtime.CompilerServices;

namespace TiledPlanner.Core.Routing;

/// <summary>
/// A four-way heap of items with a priority, each pair packed in one word. Of equal priorities the lower item comes first.
/// </summary>
internal sealed class MinHeap
{
    private const ulong Vacant = ulong.MaxValue;

    // Vacant beyond the count, so that a node's four children can always be read.
    private ulong[] keys = Vacancies(256);

    public int Count { get; private set; }

    public uint LeastPriority => (uint)(keys[0] >> 32);

    /// <summary>The items of the heap's first three levels, the least first.</summary>
    public IEnumerable<int> ItemsNearTop() => keys.Take(Math.Min(Count, 21)).Order().Select(key => (int)key);

    public void Clear()
    {
        keys.AsSpan(0, Count).Fill(Vacant);
        Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(uint priority, int item)
    {
        if (Count + 4 >= keys.Length)
        {
            Grow();
        }

        var (heap, key, place) = (keys, ((ulong)priority << 32) | (uint)item, Count++);
        for (int parent; place > 0 && heap[parent = (place - 1) >> 2] > key; place = parent)
        {
            heap[place] = heap[parent];
        }

        heap[place] = key;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (uint Priority, int Item) Pop()
    {
        var heap = keys;
        var (top, count) = (heap[0], --Count);
        var last = heap[count];
        heap[count] = Vacant;
        var place = 0;
        for (int first; (first = (4 * place) + 1) < count;)
        {
            var left = first + Unsafe.BitCast<bool, byte>(heap[first + 1] < heap[first]);
            var right = first + 2 + Unsafe.BitCast<bool, byte>(heap[first + 3] < heap[first + 2]);
            var least = left + ((right - left) & -Unsafe.BitCast<bool, byte>(heap[right] < heap[left]));
            if (heap[least] >= last)
            {
                break;
            }

            (heap[place], place) = (heap[least], least);
        }

        heap[place] = count == 0 ? Vacant : last;
        return ((uint)(top >> 32), (int)top);
    }

    private static ulong[] Vacancies(int count) => [.. Enumerable.Repeat(Vacant, count)];

    private void Grow()
    {
        var grown = Vacancies(2 * keys.Length);
        keys.CopyTo(grown, 0);
        keys = grown;
    }
}
