using Shop.Core;
using Xunit;

namespace Shop.Tests;

public class CartTests
{
    [Fact]
    public void AnEmptyCartCostsNothing() => Assert.Equal(0m, new Cart().Total);

    [Fact]
    public void TheTotalCountsQuantities() => Assert.Equal(12m, new Cart().Add("tea", 3.50m, 2).Add("cup", 5m).Total);

    [Fact]
    [Trait("Category", "Validation")]
    public void AQuantityMustBePositive() => Assert.Throws<ArgumentOutOfRangeException>(() => new Cart().Add("tea", 3.50m, 0));
}
