"""A visitor without a browser: it speaks Streamlit's protocol, so that a benchmark times the server alone."""

import json
import time
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg


class Visitor:
    def __init__(self, socket: Any, query: str) -> None:
        self.socket, self.query, self.page = socket, query, ""
        self.widgets: dict[str, Any] = {}
        """The widgets of the page, by label."""
        self.errors: list[str] = []
        self.received = b""
        """All that came in answer to the latest request."""
        self.polling: tuple[str, float] | None = None
        """The fragment that the page wants run again, and after how long."""
        self.progress = ""
        """The text of the latest progress bar."""
        self._channel = ""
        self._cached: set[str] = set()

    def request(self, page: str | None = None, values: dict[str, Any] | None = None) -> None:
        """Go to a page or set widgets, and wait until the script has run."""
        self.page, self.received = self.page if page is None else page, b""
        message = self._rerun()
        for label, value in (values or {}).items():
            state = message.rerun_script.widget_states.widgets.add(id=self.widgets[label].id)
            if isinstance(value, list):
                state.string_array_value.data.extend(value)
            elif type(value) is int:
                state.double_value = value
            else:
                setattr(state, "trigger_value" if value is True else "string_value", value)
        self._exchange(message)

    def operate(self, operation: dict[str, Any]) -> None:
        """Send an edit as the browser's script does, through the component that keeps the address."""
        message, events = self._rerun(), [{"event": "event", "value": {"operations": [operation]}}]
        state = message.rerun_script.widget_states.widgets.add(
            id=f"$$STREAMLIT_INTERNAL_KEY_{self._channel}__events"
        )
        state.json_trigger_value, self.received = json.dumps(events), b""
        self._exchange(message)

    def poll(self) -> None:
        """What a browser does while a progress bar shows."""
        assert self.polling
        message = self._rerun()
        message.rerun_script.fragment_id, message.rerun_script.is_auto_rerun = self.polling[0], True
        message.rerun_script.page_script_hash = self._page_hash
        time.sleep(self.polling[1])
        self._exchange(message)

    def _rerun(self) -> Any:
        message = BackMsg()
        message.rerun_script.page_name, message.rerun_script.query_string = self.page, self.query
        message.rerun_script.cached_message_hashes.extend(self._cached)
        return message

    def _exchange(self, request: Any) -> None:
        self.socket.send(request.SerializeToString())
        while True:
            data = self.socket.recv(timeout=120)
            self.received += data
            message = ForwardMsg.FromString(data)
            kind = message.WhichOneof("type")
            if message.metadata.cacheable:
                self._cached.add(message.hash)
            if kind == "navigation":
                self.polling = None  # the whole script is running, and will ask again if need be
                self._page_hash = message.navigation.page_script_hash
            elif kind == "auto_rerun":
                self.polling = message.auto_rerun.fragment_id, message.auto_rerun.interval
            elif kind == "delta" and (name := message.delta.new_element.WhichOneof("type")):
                self._note(name, getattr(message.delta.new_element, name))
            elif kind == "script_finished" and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                return

    def _note(self, name: str, element: Any) -> None:
        if name == "exception" or (name == "alert" and element.format == element.ERROR):
            self.errors.append(str(element))
        elif name == "progress":
            self.progress = element.text
        elif name == "bidi_component" and element.id.endswith("-address"):
            self._channel = element.id
        elif hasattr(element, "id") and hasattr(element, "label"):
            self.widgets[element.label] = element
