using System.Reflection;

namespace GnssDgps.Tests.Support;

/// <summary>Measures what an object keeps alive. Unlike the size of the heap, this is not disturbed by tests that run beside it.</summary>
internal static class ReachableItems
{
    /// <summary>The objects and array elements that can be reached from it; 64 elements of a primitive type count as one.</summary>
    public static long Count(object root)
    {
        var seen = new HashSet<object>(ReferenceEqualityComparer.Instance);
        var pending = new Stack<object?>([root]);
        long count = 0;
        while (pending.TryPop(out object? item))
        {
            if (item is null or MemberInfo or Pointer || item.GetType().IsPrimitive || !seen.Add(item))
            {
                continue;
            }

            count += item.GetType().IsValueType ? 0 : 1;
            if (item is not Array array)
            {
                Fields(item.GetType()).ToList().ForEach(field => pending.Push(field.GetValue(item)));
            }
            else if (array.GetType().GetElementType() is { IsPrimitive: true })
            {
                count += array.Length / 64;
            }
            else
            {
                count += array.Length;
                array.Cast<object?>().ToList().ForEach(pending.Push);
            }
        }

        return count;
    }

    private static IEnumerable<FieldInfo> Fields(Type? type) => type is null
        ? []
        : type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly)
            .Concat(Fields(type.BaseType));
}
