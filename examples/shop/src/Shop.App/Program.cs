using Shop.Core;
using Shop.Till;

var cart = new Cart().Add("tea", 3.50m, 2).Add("cup", 5m);
Console.WriteLine(Till.Receipt(cart.Total));
