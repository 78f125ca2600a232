"""Fill in a page's form as a browser would send it."""

from django import forms


def shown_values(form):
    """What the browser sends if nothing is touched."""
    sent = {}
    for field in form:
        widget, value = field.field.widget, field.value()
        if isinstance(widget, forms.MultiWidget):
            number, unit = widget.decompress(value)
            sent |= {field.html_name: widget.widgets[0].format_value(number) or "", f"{field.html_name}_unit": unit}
        elif isinstance(widget, forms.CheckboxInput):
            sent |= {field.html_name: "on"} if value else {}
        else:
            sent[field.html_name] = widget.format_value(value) or ([] if field.widget_type.endswith("multiple") else "")
    return sent


def submit(client, address, **typed):
    return client.post(address, shown_values(client.get(address).context["form"]) | typed)


def errors_of(response):
    assert response.status_code == 200, "the form was accepted"
    return {name: " ".join(messages) for name, messages in response.context["form"].errors.items()}
