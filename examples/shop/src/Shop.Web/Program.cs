using Shop.Core;

var app = WebApplication.Create(args);
app.MapGet("/total", (decimal price, int quantity) => new Cart().Add("item", price, quantity).Total);
app.Run();
