export { GET, POST } from "../../hooks/bank/route";
