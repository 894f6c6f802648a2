using GnssDgps.Computing;

namespace GnssDgps.Tests.Computing;

public class WorkTests
{
    private static Work On(int threads, CancellationToken cancellation = default) => new(threads, Progress: null, cancellation);

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 5)]
    [InlineData(2, 1)]
    [InlineData(2, 4)]
    [InlineData(8, 16)]
    public void Items_are_consumed_in_order_from_the_tray_that_they_were_prepared_in(int threads, int trayCount)
    {
        int[][] trays = [.. Enumerable.Range(0, trayCount).Select(_ => new int[1])];
        var consumed = new List<int>();
        int caller = Environment.CurrentManagedThreadId;

        On(threads).InOrder(5000, trays, (tray, item) => tray[0] = 3 * item, (tray, _) =>
        {
            Environment.CurrentManagedThreadId.Should().Be(caller);
            consumed.Add(tray[0]);
        });

        consumed.Should().Equal(Enumerable.Range(0, 5000).Select(item => 3 * item));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_failure_on_any_thread_reaches_the_caller(int threads)
    {
        static void FailAt700(object _, int item)
        {
            if (item == 700)
            {
                throw new InvalidDataException("item 700");
            }
        }

        object[] trays = [new(), new(), new(), new()];
        Action[] loops =
        [
            () => On(threads).ForEach(1000, () => trays[0], FailAt700),
            () => On(threads).InOrder(1000, trays, FailAt700, (_, _) => { }),
            () => On(threads).InOrder(1000, trays, (_, _) => { }, FailAt700),
        ];

        loops.Should().AllSatisfy(loop => loop.Should().Throw<InvalidDataException>().WithMessage("item 700"));
    }

    [Fact]
    public void Cancelling_ends_the_consuming_at_once()
    {
        using var cancellation = new CancellationTokenSource();
        int last = -1;

        Action loop = () => On(2, cancellation.Token).InOrder(1000, new int[8], (_, _) => { }, (_, item) =>
        {
            last = item;
            if (item == 10)
            {
                cancellation.Cancel();
            }
        });

        loop.Should().Throw<OperationCanceledException>();
        last.Should().Be(10);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Loops_within_loops_do_all_their_work_and_keep_to_the_number_of_threads(int threads)
    {
        Work work = On(threads);
        int[] visits = new int[6 * 40];
        int atWork = 0;
        bool wereTooMany = false;

        work.ForEach(6, () => 0, (_, outer) => work.ForEach(40, () => 0, (_, inner) =>
        {
            if (Interlocked.Increment(ref atWork) > threads)
            {
                wereTooMany = true;
            }

            Thread.Sleep(1);
            Interlocked.Increment(ref visits[(40 * outer) + inner]);
            Interlocked.Decrement(ref atWork);
        }, blockSize: 1), blockSize: 1);

        visits.Should().OnlyContain(count => count == 1);
        wereTooMany.Should().BeFalse();
    }
}
