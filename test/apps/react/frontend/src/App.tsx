import { type FormEvent, useEffect, useRef, useState } from "react";

type Item = { id: number; name: string; msg: string };

export default function App() {
  const [items, setItems] = useState<Item[]>([]);
  const [name, setName] = useState("");
  const [msg, setMsg] = useState("");
  const socket = useRef<WebSocket | null>(null);

  useEffect(() => {
    const ws = new WebSocket(import.meta.env.VITE_SOCKET_URL);
    ws.onmessage = (event) => {
      const { type, payload } = JSON.parse(event.data);
      if (type === "INIT") setItems(payload);
      if (type === "NEW") setItems((old) => [...old, payload]);
    };
    socket.current = ws;
    return () => ws.close();
  }, []);

  function send(event: FormEvent) {
    event.preventDefault();
    if (socket.current?.readyState !== WebSocket.OPEN) return;
    socket.current.send(JSON.stringify({ type: "SEND", payload: { name, msg } }));
    setMsg("");
  }

  return (
    <form onSubmit={send}>
      {items.map((item) => (
        <p key={item.id}>
          <strong>{item.name}</strong> <span>{item.msg}</span>
        </p>
      ))}
      <input placeholder="Name" value={name} onChange={(e) => setName(e.target.value)} />
      <input placeholder="Message" value={msg} onChange={(e) => setMsg(e.target.value)} />
      <button type="submit" disabled={!name.trim() || !msg.trim()}>
        Send
      </button>
    </form>
  );
}
